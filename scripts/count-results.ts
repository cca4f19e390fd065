// Prints CI's closing line. Arguments: the test runner's JSON report, its exit status, and how many other steps failed.
import { existsSync, readFileSync } from "node:fs";

const [file, status, failedSteps] = process.argv.slice(2);
const counts: Record<string, number | undefined> = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
const { numPassedTests: passed = 0, numFailedTests = 0, numPendingTests: skipped = 0 } = counts;
// A runner that crashed, or a file that did not load, fails no single test.
const failed = Math.max(numFailedTests, Number(status !== "0" || passed === 0)) + Number(failedSteps);
if (skipped > 0) console.log(`${skipped} skipped for want of the real data sets`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
