const logFactorial = (count) => Array.from({ length: count }, (_, at) => Math.log(at + 1)).reduce((a, b) => a + b, 0);
const logChoose = (count, chosen) => logFactorial(count) - logFactorial(chosen) - logFactorial(count - chosen);

/** The chance that 0, 1, … m of m test nodes are covered by the k-th of n scores: BetaBinomial(m, k, n + 1 - k). */
export function coverageLaw(n, m, k) {
  return Array.from({ length: m + 1 }, (_, covered) =>
    Math.exp(logChoose(k - 1 + covered, covered) + logChoose(n - k + m - covered, m - covered) - logChoose(n + m, m)),
  );
}

/** The Kolmogorov distance between observed counts and a law, times the root of their number: below 1.95 in 99.9% of fair runs. */
export function distanceFromLaw(observed, law) {
  let [expected, distance] = [0, 0];
  for (const [covered, chance] of law.entries()) {
    expected += chance;
    distance = Math.max(
      distance,
      Math.abs(observed.filter((count) => count <= covered).length / observed.length - expected),
    );
  }
  return distance * Math.sqrt(observed.length);
}
