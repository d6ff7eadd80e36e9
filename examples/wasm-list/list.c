// Walks a circular list that TypeScript has built in this module's heap.
#include <stddef.h>
#include <stdint.h>

#define EXPORT(name) __attribute__((export_name(#name))) name

struct link {
  struct link *next, *prev;
};

struct task {
  uint8_t priority;
  struct link link;
  double hours;
  char name[16];
};

static struct task *task_of(struct link *link) {
  return (struct task *)((char *)link - offsetof(struct task, link));
}

double EXPORT(total_hours)(struct link *list) {
  double total = 0;
  for (struct link *link = list->next; link != list; link = link->next) {
    total += task_of(link)->hours;
  }
  return total;
}

struct task *EXPORT(most_urgent)(struct link *list) {
  struct task *best = NULL;
  for (struct link *link = list->prev; link != list; link = link->prev) {
    if (!best || task_of(link)->priority >= best->priority) best = task_of(link);
  }
  return best;
}
