// An instance of the kernel holds one farm, and its memory goes with it, so nothing is ever freed.

const PAGE: usize = 65536;
/** A loop over lanes may run this far past the end of a list. */
const SLACK: usize = 32;
let top: usize = (__heap_base + 15) & ~15;

/** Zeroed memory. */
export function allocate(bytes: usize): usize {
  const start = top;
  top += (bytes + 15) & ~15;
  const pages = memory.size();
  const lacking = <i32>(top / PAGE) + 1 - pages;
  if (lacking > 0 && memory.grow(max(lacking, pages)) < 0) unreachable();
  return start;
}

export function bytesInUse(): usize {
  return top;
}

/** An array that knows no length and checks no index. */
@unmanaged
@final
export class List<T> {
  [key: number]: T;

  @operator('[]')
  private get(index: i32): T {
    return load<T>(this.address(index));
  }

  @operator('[]=')
  private set(index: i32, value: T): void {
    store<T>(this.address(index), value);
  }

  address(index: i32): usize {
    return changetype<usize>(this) + <usize>index * sizeof<T>();
  }

  /** The items from `index` on, as many as fit a vector. */
  lanes(index: i32): v128 {
    return v128.load(this.address(index));
  }

  setLanes(index: i32, lanes: v128): void {
    v128.store(this.address(index), lanes);
  }

  /** One item in every lane. */
  splat(index: i32): v128 {
    return v128.load_splat<T>(this.address(index));
  }

  clear(count: i32): void {
    memory.fill(this.address(0), 0, <usize>count * sizeof<T>());
  }
}

export function list<T>(count: i32): List<T> {
  return changetype<List<T>>(allocate(<usize>count * sizeof<T>() + SLACK));
}

/** Stands in for a list until its length is known. */
export function unset<T>(): List<T> {
  return changetype<List<T>>(0);
}
