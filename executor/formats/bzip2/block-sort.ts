type Text = Uint8Array | Int32Array;

/** Where each symbol's bucket starts in a suffix array; one more entry ends the last bucket. */
function bucketStarts(text: Text, alphabet: number): Int32Array {
  const starts = new Int32Array(alphabet + 1);
  for (let index = 0; index < text.length; index++) starts[text[index]! + 1]!++;
  for (let symbol = 0; symbol < alphabet; symbol++) starts[symbol + 1]! += starts[symbol]!;
  return starts;
}

/**
 * Sorts suffixes by induced sorting (SA-IS), in linear time however repetitive the text is.
 * A suffix *rises* if it is less than the next one, and a *valley* is the first of a rising run.
 * The order of the valleys gives the order of all the rest.
 */
function suffixArray(text: Text, alphabet: number): Int32Array {
  const size = text.length;
  const rises = new Uint8Array(size);
  for (let index = size - 2; index >= 0; index--) {
    const difference = text[index]! - text[index + 1]!;
    rises[index] = difference === 0 ? rises[index + 1]! : Number(difference < 0);
  }
  const isValley = (index: number) => index > 0 && rises[index] === 1 && rises[index - 1] === 0;
  const starts = bucketStarts(text, alphabet);
  const order = new Int32Array(size);

  const induceFrom = (valleys: Int32Array) => {
    order.fill(-1);
    let ends = starts.slice(1);
    for (let rank = valleys.length - 1; rank >= 0; rank--) {
      order[--ends[text[valleys[rank]!]!]!] = valleys[rank]!;
    }
    const heads = starts.slice();
    order[heads[text[size - 1]!]!++] = size - 1;
    for (let rank = 0; rank < size; rank++) {
      const before = order[rank]! - 1;
      if (before >= 0 && rises[before] === 0) order[heads[text[before]!]!++] = before;
    }
    ends = starts.slice(1);
    for (let rank = size - 1; rank >= 0; rank--) {
      const before = order[rank]! - 1;
      if (before >= 0 && rises[before] === 1) order[--ends[text[before]!]!] = before;
    }
  };

  /** Whether the text is the same from each of two valleys through the next. */
  const samePiece = (a: number, b: number) => {
    for (let offset = 0; Math.max(a, b) + offset < size; offset++) {
      if (text[a + offset] !== text[b + offset] || rises[a + offset] !== rises[b + offset]) break;
      if (offset > 0 && isValley(a + offset)) return true;
    }
    return false;
  };

  const found = new Int32Array(size >>> 1);
  let count = 0;
  for (let index = 1; index < size; index++) if (isValley(index)) found[count++] = index;
  const valleys = found.subarray(0, count);
  induceFrom(valleys);

  // Valleys are at least two apart, so half a position tells them apart.
  const names = new Int32Array((size >>> 1) + 1);
  let distinct = 0;
  for (let rank = 0, previous = -1; rank < size; rank++) {
    const index = order[rank]!;
    if (!isValley(index)) continue;
    if (previous < 0 || !samePiece(previous, index)) distinct++;
    names[index >>> 1] = distinct - 1;
    previous = index;
  }
  if (distinct < count) {
    const summary = valleys.map((index) => names[index >>> 1]!);
    induceFrom(suffixArray(summary, distinct).map((rank) => valleys[rank]!));
  } else {
    induceFrom(order.filter(isValley));
  }
  return order;
}

/** Where the least rotation of `bytes` starts. */
function leastRotation(bytes: Uint8Array): number {
  const size = bytes.length;
  let [best, rival, matched] = [0, 1, 0];
  while (rival < size && matched < size) {
    const difference = bytes[(best + matched) % size]! - bytes[(rival + matched) % size]!;
    if (difference === 0) {
      matched++;
      continue;
    }
    if (difference > 0) best = Math.max(best + matched + 1, rival);
    rival = difference > 0 ? best + 1 : rival + matched + 1;
    matched = 0;
  }
  return best;
}

/** The last column of the sorted rotations of `bytes`, and the row in which `bytes` itself is. */
export function burrowsWheeler(bytes: Uint8Array): { column: Uint8Array; origin: number } {
  // The suffixes of a text's least rotation sort as its rotations do.
  const shift = leastRotation(bytes);
  const text = Buffer.concat([bytes.subarray(shift), bytes.subarray(0, shift)]);
  const order = suffixArray(text, 256);
  const column = new Uint8Array(text.length);
  for (let row = 0; row < text.length; row++) column[row] = text[(order[row] || text.length) - 1]!;
  return { column, origin: order.indexOf((text.length - shift) % text.length) };
}
