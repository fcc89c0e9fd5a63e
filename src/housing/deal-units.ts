/** Enough for an exact answer with a few pools, and cheap enough for every turn of the lottery. */
const SEARCH_STEPS = 2000;
const MOST_SEARCH_DEPTH = 200;

/**
 * The beds that pools still lack after sharing out whole units, `counts[size]` of each size. If two pools lack 2 each
 * and the only unit has 4, that is 2. The minimum is NP-hard to find, so a bounded search improves on a greedy answer.
 */
export function dealUnits(lacking: readonly number[], counts: readonly number[]): number {
  const wants = lacking.filter((beds) => beds > 0).sort((a, b) => a - b);
  if (wants.length === 0) return 0;
  const sizes = [...counts.keys()].filter((size) => size > 0 && counts[size]! > 0).reverse();
  const wanted = wants.reduce((sum, beds) => sum + beds, 0);
  const offered = sizes.reduce((sum, size) => sum + size * counts[size]!, 0);
  const least = Math.max(0, wanted - offered);
  let best = dealGreedily(wants, sizes, [...counts]);
  if (best === least || wants.length * sizes.length > MOST_SEARCH_DEPTH) return best;

  const left = [...counts];
  let steps = SEARCH_STEPS;
  /** `short` is what earlier pools went without. `excess`, beds wanted less beds offered plus beds wasted, is a lower bound. */
  function search(pool: number, at: number, want: number, short: number, excess: number): void {
    if (Math.max(short, excess) >= best || best === least || steps-- <= 0) return;
    if (want <= 0 || at === sizes.length) {
      const total = short + Math.max(0, want);
      if (pool === wants.length - 1) best = Math.min(best, total);
      else search(pool + 1, 0, wants[pool + 1]!, total, excess);
      return;
    }
    const size = sizes[at]!;
    const most = Math.min(left[size]!, Math.ceil(want / size));
    const later = sizes.slice(at + 1).reduce((sum, each) => sum + each * left[each]!, 0);
    for (let taken = most; taken >= 0 && steps > 0 && short + want - taken * size - later < best; taken--) {
      left[size]! -= taken;
      search(pool, at + 1, want - taken * size, short, excess + Math.max(0, taken * size - want));
      left[size]! += taken;
    }
  }
  search(0, 0, wants[0]!, 0, wanted - offered);
  return best;
}

/** Each pool takes the largest units that it fills, and then the smallest one left if it still lacks a bed. */
function dealGreedily(wants: readonly number[], sizes: readonly number[], left: number[]): number {
  let short = 0;
  for (let want of wants) {
    for (const size of sizes) {
      const taken = Math.min(left[size]!, Math.floor(want / size));
      left[size]! -= taken;
      want -= taken * size;
    }
    const last = want > 0 ? sizes.findLast((size) => left[size]! > 0) : undefined;
    if (last === undefined) short += want;
    else left[last]!--;
  }
  return short;
}
