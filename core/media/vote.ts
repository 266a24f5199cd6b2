export type Reading = readonly number[];

export interface Verdict {
  readonly kept: Reading;
  /** More than half of the readings agree on every frame kept, and on every gap between two. */
  readonly settled: boolean;
}

/** Lining up takes time and memory with the square of this. */
const LONGEST_ALIGNED = 1500;

function commonest(readings: readonly Reading[]): Verdict {
  const counts = readings.map((reading) => readings.filter((other) => other.join() === reading.join()).length);
  const most = Math.max(...counts);
  return { kept: readings[counts.indexOf(most)], settled: most > readings.length / 2 };
}

/** `costs[i][j]` is the fewest frames changed, lost or gained between the first i of one and the first j of the other. */
function editCosts(one: Reading, other: Reading): Uint16Array[] {
  const costs = Array.from({ length: one.length + 1 }, () => new Uint16Array(other.length + 1));
  for (let i = 0; i <= one.length; i++) {
    for (let j = 0; j <= other.length; j++) {
      if (i === 0 || j === 0) costs[i][j] = i + j;
      else
        costs[i][j] = Math.min(
          costs[i - 1][j - 1] + Number(one[i - 1] !== other[j - 1]),
          costs[i - 1][j] + 1,
          costs[i][j - 1] + 1,
        );
    }
  }
  return costs;
}

/** What `reading` has in each place of `centre`. Even places are the gaps, and odd places the frames between them. */
function alignTo(centre: Reading, reading: Reading): number[][] {
  const costs = editCosts(centre, reading);
  const places = Array.from({ length: 2 * centre.length + 1 }, (): number[] => []);
  for (let [i, j] = [centre.length, reading.length]; j > 0; ) {
    if (i > 0 && costs[i][j] === costs[i - 1][j - 1] + Number(centre[i - 1] !== reading[j - 1]))
      places[2 * --i + 1].push(reading[--j]);
    else if (i > 0 && costs[i][j] === costs[i - 1][j] + 1) i--;
    else places[2 * i].unshift(reading[--j]);
  }
  return places;
}

function voteAround(centre: Reading, readings: readonly Reading[]): Verdict {
  const aligned = readings.map((reading) => alignTo(centre, reading));
  const verdicts = aligned[0].map((_, place) => commonest(aligned.map((places) => places[place])));
  return { kept: verdicts.flatMap(({ kept }) => kept), settled: verdicts.every(({ settled }) => settled) };
}

/** The likeliest truth behind several readings of one short stretch of tape. */
export function vote(readings: readonly Reading[]): Verdict {
  const whole = commonest(readings);
  if (whole.settled || readings.some(({ length }) => length > LONGEST_ALIGNED)) return whole;
  // Different passes went wrong close together. Each is tried as the one to line the others up with.
  const errorsIf = ({ kept }: Verdict): number =>
    readings.reduce((sum, reading) => sum + editCosts(kept, reading)[kept.length][reading.length], 0);
  const verdicts = readings.map((centre) => voteAround(centre, readings));
  const ranked = verdicts.map((verdict) => ({ verdict, rank: 2 * errorsIf(verdict) + Number(!verdict.settled) }));
  return ranked.sort((one, other) => one.rank - other.rank)[0].verdict;
}
