// Keeps a pointer from one call to the next, as a C library with a handle does.
#include <stdint.h>

static uint32_t *kept;

__attribute__((export_name("keep"))) void keep(uint32_t *member) { kept = member; }
__attribute__((export_name("add"))) void add(uint32_t amount) { *kept += amount; }
