#include <subtype-c/Runtime.h>

int main(void) { subtype_put_line(subtype_show_float(0.5)); }
