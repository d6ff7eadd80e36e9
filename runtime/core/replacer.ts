import type { SlotGuard } from "./protocol.js";

/** How the contents of one target are replaced. A view supplies its own under `[REPLACER]`. */
export interface Replacer {
  /** The exact type of the target. */
  readonly type: unknown;
  /** Whether another type, such as a second `array(u8, 4)`, means the same as `type`. */
  takes?(type: unknown): boolean;
  /** Throws unless the target is finished and not disposed. */
  expectLive(): void;
  /** Opens a second slot of the same type. */
  openAside(): SlotGuard;
  /** Drops the old contents and moves those of the finished second slot in, even if that throws. */
  commit(aside: object): void;
  /** Drops the old contents and opens the target itself. */
  reopen(movable: boolean): SlotGuard;
}
