import { PinData, init, pinnedDrop, type Init } from "pin-init";

const PAGE_SIZE = 4096;

/** Sparse storage. A page exists once it is written; the rest reads as zeroes. */
export class PageStore extends PinData<{ readonly pages: Map<number, Uint8Array> }> {
  static new(): Init<PageStore> {
    return init(PageStore, { pages: new Map() });
  }

  read(offset: number, data: Uint8Array): void {
    for (const { index, start, end, done } of spans(offset, data.length)) {
      const page = this.pages.get(index);
      if (page) data.set(page.subarray(start, end), done);
      else data.fill(0, done, done + end - start);
    }
  }

  write(offset: number, data: Uint8Array): void {
    for (const { index, start, end, done } of spans(offset, data.length)) {
      const page = this.pages.get(index) ?? new Uint8Array(PAGE_SIZE);
      page.set(data.subarray(done, done + end - start), start);
      this.pages.set(index, page);
    }
  }

  discard(offset: number, length: number): void {
    for (const { index, start, end } of spans(offset, length)) {
      if (end - start === PAGE_SIZE) this.pages.delete(index);
      else this.pages.get(index)?.fill(0, start, end);
    }
  }

  protected [pinnedDrop](): void {
    this.pages.clear();
  }
}

/** The part of each page that a range covers, and how many bytes of the range come before it. */
function* spans(offset: number, length: number) {
  for (let done = 0; done < length;) {
    const start = (offset + done) % PAGE_SIZE;
    const end = Math.min(PAGE_SIZE, start + length - done);
    yield { index: Math.floor((offset + done) / PAGE_SIZE), start, end, done };
    done += end - start;
  }
}
