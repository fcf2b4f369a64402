const ROUNDS = 21;
const BATCH_MS = 25;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const duration = (ms) => (ms < 0.1 ? `${(ms * 1000).toPrecision(3)} µs` : `${ms.toPrecision(3)} ms`);

/** Holds results, so that no work is optimised away. */
export const sink = { value: undefined };

function timeOf(work, calls) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) sink.value = work();
  return (performance.now() - start) / calls;
}

/** Warms the work up, and finds how many calls fill a batch. */
function batchSize(work, batchMs = BATCH_MS) {
  let calls = 0;
  for (const end = performance.now() + 8 * BATCH_MS; performance.now() < end; calls++) sink.value = work();
  return Math.ceil(batchMs / timeOf(work, calls));
}

function summarise(rounds) {
  return {
    ours: median(rounds.map(([a]) => a)),
    theirs: median(rounds.map(([, b]) => b)),
    ratio: median(rounds.map(([a, b]) => a / b)),
  };
}

/** The median milliseconds for a call of each, and the median of their ratios, from batches that take turns. */
export function compare(ours, theirs, batchMs) {
  const sizes = [batchSize(ours, batchMs), batchSize(theirs, batchMs)];
  return summarise(Array.from({ length: ROUNDS }, () => [timeOf(ours, sizes[0]), timeOf(theirs, sizes[1])]));
}

/** The same where their work is asynchronous, and is awaited one call at a time. */
export async function compareWithAsync(ours, theirs) {
  const timeOfTheirs = async (calls) => {
    const start = performance.now();
    for (let call = 0; call < calls; call++) sink.value = await theirs();
    return (performance.now() - start) / calls;
  };
  const sizes = [batchSize(ours), Math.ceil(BATCH_MS / (await timeOfTheirs(50)))];
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push([timeOf(ours, sizes[0]), await timeOfTheirs(sizes[1])]);
  return summarise(rounds);
}

function heapInUse() {
  // V8 keeps the text of the last match alive.
  sink.match = /./.exec('a');
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

function fillSink(work, copies) {
  sink.value = Array.from({ length: copies }, work);
}

/**
 * The bytes, on and off the heap, that come free when a result of `work` is dropped. Measuring from before the work
 * would also count what V8 itself still holds of it.
 */
export function retainedBy(work, copies) {
  return median(
    Array.from({ length: 3 }, () => {
      fillSink(work, copies);
      const held = heapInUse();
      sink.value = undefined;
      return (held - heapInUse()) / copies;
    }),
  );
}

/**
 * One run at the full size against one at a tenth. `prepare(size)` returns the work, and is not timed. `time` takes a tenth
 * of ten small runs whose results are all kept, so that both sides hold as much memory. No collection is forced
 * here, as that throws optimised code away.
 */
export function growth(prepare, size) {
  const timed = (count, each) => {
    const works = Array.from({ length: count }, () => prepare(each));
    const start = performance.now();
    sink.value = works.map((work) => work());
    return (performance.now() - start) / count;
  };
  const rounds = Array.from({ length: 17 }, () => [timed(1, size), timed(10, size / 10)]).slice(2);
  const memory = (each, copies) => retainedBy(() => prepare(each)(), copies);
  return {
    ms: median(rounds.map(([full]) => full)),
    time: median(rounds.map(([full, ofTen]) => full / ofTen)),
    memory: memory(size, 1) / memory(size / 10, 10),
  };
}
