// subtype-qual --check=address annotated.c --
// It warns on the line that is marked.

#define USER __attribute__((annotate("subtype.source(user)")))
#define KERNEL __attribute__((annotate("subtype.sink(kernel)")))
typedef int address_check
    __attribute__((annotate("subtype.check(address: kernel < any, user < any)")));

void copy_bytes(KERNEL void *to, KERNEL const void *from, int size);
void copy_from_user(KERNEL void *to, const void *from, int size);

void handle_write(USER const char *data, int size) {
  char buffer[64];
  copy_from_user(buffer, data, size);
  copy_bytes(buffer, data, size); // !
}
