checks:
  - name: address
    order: [kernel < any, user < any]
    dereference: kernel

sources:
  - {names: [device_ioctl], value: 1, entry: true, qualifier: user}

sinks:
  - {names: [copy_from_user], value: 0, qualifier: kernel}
  - {names: [copy_to_user], value: 1, qualifier: kernel}
