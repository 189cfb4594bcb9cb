/* How much more memory this process can take before it is refused or killed. */
#ifndef SINUS_BASE_MEMORY_ROOM_H
#define SINUS_BASE_MEMORY_ROOM_H

/* In bytes: the least that the machine, the control groups and the resource limits leave, or
 * infinity if none is known. `root` is "", or a folder that stands in for /proc and /sys. */
double memory_room(const char *root);

#endif
