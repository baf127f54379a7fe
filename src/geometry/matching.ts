/** Left vertex `v` is joined to the right vertices `neighbours[starts[v]]` up to `neighbours[starts[v + 1] - 1]`. */
export interface BipartiteGraph {
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  readonly rightCount: number;
}

const NONE = -1;

/**
 * Marks the right vertices of a minimum vertex cover; all the others belong to a largest independent set.
 *
 * This is König's construction: the cover is what alternating paths reach from the unmatched left vertices of a
 * maximum matching. A search that fails has found such vertices, and no later path can pass through them, so all
 * the failures together visit each edge once.
 */
export function coveredRightVertices(graph: BipartiteGraph): Uint8Array {
  const { starts, neighbours, rightCount } = graph;
  const leftCount = starts.length - 1;
  const { leftOf, rightOf } = matchGreedily(graph);
  const reached = new Uint8Array(rightCount);
  const reachedFrom = new Int32Array(rightCount);
  const queue = new Int32Array(rightCount);
  for (let root = 0; root < leftCount; root++) {
    if (rightOf[root] !== NONE) continue;
    let free = NONE;
    let queued = 0;
    for (let left = root, head = 0; ; left = leftOf[queue[head++]]) {
      for (let i = starts[left], end = starts[left + 1]; i < end; i++) {
        const right = neighbours[i];
        if (reached[right]) continue;
        reached[right] = 1;
        reachedFrom[right] = left;
        queue[queued++] = right;
        if (leftOf[right] === NONE) free = right;
      }
      if (free !== NONE || head === queued) break;
    }
    if (free === NONE) continue;
    for (let i = 0; i < queued; i++) reached[queue[i]] = 0;
    while (free !== NONE) {
      const left = reachedFrom[free];
      const released = rightOf[left];
      rightOf[left] = free;
      leftOf[free] = left;
      free = released;
    }
  }
  return reached;
}

/** Each left vertex in turn takes its lowest free neighbour. */
function matchGreedily({ starts, neighbours, rightCount }: BipartiteGraph): {
  leftOf: Int32Array;
  rightOf: Int32Array;
} {
  const leftOf = new Int32Array(rightCount).fill(NONE);
  const rightOf = new Int32Array(starts.length - 1).fill(NONE);
  for (let left = 0; left < rightOf.length; left++) {
    let lowest = rightCount;
    for (let i = starts[left], end = starts[left + 1]; i < end; i++) {
      const right = neighbours[i];
      if (right < lowest && leftOf[right] === NONE) lowest = right;
    }
    if (lowest === rightCount) continue;
    rightOf[left] = lowest;
    leftOf[lowest] = left;
  }
  return { leftOf, rightOf };
}
