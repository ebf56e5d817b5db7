# POSIX, and the common extensions of GNU and BSD.

sources:
  - {names: [secure_getenv, environ, __environ], description: the environment}
  - {names: [optarg], description: the command line}
  - {names: [read, pread, pread64, readlink], value: 1, description: a file}
  - {names: [readlinkat], value: 2, description: a file}
  - {names: [readv, preadv], value: "*1.iovec::iov_base", description: a file}
  - {names: [getline, getdelim], value: "*0", description: a file}
  - {names: [fgets_unlocked, fread_unlocked], value: 0, description: a file}
  - names: [getc_unlocked, fgetc_unlocked, getchar_unlocked, fgetln, readline,
            getpass, readdir, readdir64]
    description: a file
  - {names: [recv, recvfrom], value: 1, description: a socket}
  - names: [recvmsg]
    value: "*1.msghdr::msg_iov"
    description: a socket
  - {names: [mq_receive, msgrcv], value: 1, description: a message queue}

sinks:
  - names: [popen, execl, execle, execlp, execv, execve, execvp, execvpe, wordexp]
    value: 0
    description: a command
  - {names: [posix_spawn, posix_spawnp], value: 1, description: a command}
  # The arguments of a program are commands only if it is a shell.
  - names: [execl, execle, execlp]
    value: 1...
    when: "(^|/)(ba|da|k|z|c)?sh$"
    description: a command
  - names: [execv, execve, execvp, execvpe]
    value: "*1"
    when: "(^|/)(ba|da|k|z|c)?sh$"
    description: a command
  - {names: [warn, warnx, vwarn, vwarnx], value: 0, description: a format string}
  - names: [dprintf, vdprintf, asprintf, vasprintf, syslog, vsyslog, err, errx,
            verr, verrx]
    value: 1
    description: a format string
  - names: [error, __dprintf_chk, __asprintf_chk, __syslog_chk]
    value: 2
    description: a format string

flows:
  - {names: [warn, warnx], printFormat: 0}
  - {names: [dprintf, syslog, err, errx], printFormat: 1}
  - {names: [error, __dprintf_chk, __syslog_chk], printFormat: 2}
  - {names: [asprintf], printFormat: 1, data: [1... -> *0]}
  - {names: [__asprintf_chk], printFormat: 2, data: [2... -> *0]}
  - {names: [vasprintf], data: [1... -> *0]}
  - {names: [fgets_unlocked], pointers: [0 -> result]}

  - names: [stpcpy, stpncpy, __stpcpy_chk, __stpncpy_chk]
    data: [1 -> 0]
    pointers: [0 -> result]
  - {names: [strlcpy, strlcat], data: [1 -> 0]}
  - {names: [mempcpy, memccpy], objects: [1 -> 0], pointers: [0 -> result]}
  - {names: [bcopy], objects: [0 -> 1]}
  - {names: [reallocarray], objects: [0 -> result]}
  - names: [index, rindex, strchrnul, strcasestr, memrchr, memmem, rawmemchr,
            basename, __xpg_basename, dirname]
    pointers: [0 -> result]
  - {names: [strtok_r], pointers: [0 -> *2, "*2 -> result"]}
  - {names: [strsep], pointers: ["*0 -> result"]}
  - {names: [realpath], data: [0 -> 1, 0 -> result]}
  - {names: [htons, htonl, ntohs, ntohl], data: [0 -> result]}
  - {names: [pthread_create], calls: [3 -> 2]}
