import { MaXMLError, withPath } from "../base/errors.js";

/** Names can come from data, so only this many are counted per element. The rest get no position. */
const MOST = 64;

interface Level {
  readonly names: string[];
  readonly counts: number[];
  size: number;
}

/** Counts the finished children of each open element. They are not kept, and an error's path needs their number. */
export class SiblingCounts {
  readonly #levels: Level[] = [];

  /** Starts counting in an element that has just opened at `depth`. */
  open(depth: number): void {
    const level = this.#levels[depth];
    if (level) level.size = 0;
    else this.#levels[depth] = { names: [], counts: [], size: 0 };
  }

  /** Counts a finished child of the element at `depth`. */
  count(depth: number, name: string): void {
    const level = this.#levels[depth];
    if (!level) return;
    const index = indexOf(level, name);
    if (index < level.size) {
      (level.counts[index] as number)++;
    } else if (index < MOST) {
      level.names[index] = name;
      level.counts[index] = 1;
      level.size++;
    }
  }

  /** `error` with positions in its path, for `depth` open elements of which the outermost has `skip` ancestors. */
  placed(error: unknown, depth: number, skip: number): unknown {
    if (!(error instanceof MaXMLError) || !error.path) return error;
    const steps = error.path.split("/").map((step, index) => {
      const level = index - skip - 2 < depth ? this.#levels[index - skip - 2] : undefined;
      const name = step.replace(/\[\d+\]$/, "");
      const at = level ? indexOf(level, name) : 0;
      return level && at < level.size ? `${name}[${(level.counts[at] as number) + 1}]` : step;
    });
    return withPath(error, steps.join("/"));
  }
}

function indexOf({ names, size }: Level, name: string): number {
  let index = 0;
  while (index < size && names[index] !== name) index++;
  return index;
}
