const figure = (value) =>
  value.toLocaleString(
    "en",
    value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  );

/** Prints each figure with its ratio to the first. */
export function report(title, figures, unit) {
  const [[baseline, base]] = Object.entries(figures);
  console.log(`\n${title}`);
  for (const [name, value] of Object.entries(figures)) {
    const ratio = name === baseline || !(base > 0) ? "" : `${(value / base).toFixed(2)}×`;
    console.log(`  ${name.padEnd(34)}${figure(value).padStart(10)} ${unit.padEnd(7)}${ratio}`);
  }
}

/** Prints whether a figure is within its limit. A miss is a result, not a failure of the run. */
export function target(description, value, { atMost = Infinity, atLeast = -Infinity }) {
  const limit = atMost === Infinity ? `at least ${atLeast}` : `at most ${atMost}`;
  const verdict = value <= atMost && value >= atLeast ? "reached" : "MISSED";
  console.log(`  ${verdict}: ${description} is ${figure(value)} (${limit})`);
}
