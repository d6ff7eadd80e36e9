import { Link, Task, heap, wasm } from "./list.js";

using list = heap.pinInit(Link.new());

function report(when: string) {
  const { name } = heap.view(Task, wasm.most_urgent(list));
  console.log(`${when}: ${wasm.total_hours(list)} hours, "${name}" first`);
}

using write = heap.pinInit(Task.new(list, "write", 1, 4));
using test = heap.pinInit(Task.new(list, "test", 2, 2.5));
report(`${write.name} and ${test.name}`);

{
  using fix = heap.pinInit(Task.new(list, "fix", 9, 1));
  report(`with ${fix.name}`);
}
report("after its scope");

try {
  // The link is on the list when the name fails. The rollback takes it off and frees the block.
  heap.pinInit(Task.new(list, "a name that is too long", 9, 100));
} catch (error) {
  console.log(String(error));
}
report("after the failure");
