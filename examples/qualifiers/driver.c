// subtype-qual --config=kernel.yaml --check=address driver.c --
// It warns on the lines that are marked.

struct request { int size, flags; };
long copy_from_user(void *to, const void *from, unsigned long size);
long copy_to_user(void *to, const void *from, unsigned long size);

static int get_flags(const struct request *request) {
  return request->flags; // !
}

long device_ioctl(int command, unsigned long argument) {
  struct request *theirs = (struct request *)argument, ours;
  if (command == 0)
    return get_flags(theirs);
  if (command == 1)
    return copy_to_user(&ours, theirs, sizeof ours); // !
  copy_from_user(&ours, theirs, sizeof ours);
  return ours.size;
}
