export const AVCS_CAVEAT = "EENN-AVCS has no finite-sample guarantee: its sets may cover less often than promised.";
