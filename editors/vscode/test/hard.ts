// A query that outlasts any test.

/** That one pigeon too many fits in the holes. No solver of this kind refutes it in hours. */
function pigeons(holes: number): string {
  const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
  const placed = upTo(holes + 1).map((a) =>
    upTo(holes)
      .map((hole) => `p${a}_${hole}`)
      .join(" | "),
  );
  const apart = upTo(holes + 1).flatMap((a) =>
    upTo(a).flatMap((b) => upTo(holes).map((hole) => `~p${a}_${hole} | ~p${b}_${hole}`)),
  );
  return [...placed, ...apart].map((clause) => `(${clause})`).join("\n& ");
}

const variables = [...new Set(pigeons(14).match(/p\w+/g))].join(" ");

/** The definition of `hard`. */
export const HARD = `def hard := exists ${variables}. ${pigeons(14)};`;
