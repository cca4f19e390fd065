/** Leaves by a low bit of the state, which is as good as chance but the same in every run. */
export const erratic = {
  name: "erratic",
  decide: ({ states }) => {
    const { rows, columns, values } = states();
    return Array.from({ length: rows }, (_, at) => Math.floor(values[at * columns] * 1000) & 1);
  },
};

export const POLICIES = [
  ...["gumbel", "confidence", "jei", "quee"].map((exit) => ({ exit, budget: 4 })),
  { exit: "set" },
  { exit: "anytime", chain: 2 },
  { exit: erratic },
];
