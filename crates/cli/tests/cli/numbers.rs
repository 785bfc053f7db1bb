//! How numbers and optima are shown.

use crate::{fo, solve};

#[test]
fn an_answer_has_decimals_where_its_query_or_a_definition_has() {
    let text =
        "def rate(r) := r = 0.05; solve 4*x = 1; solve 4*x = 1.0; solve exists r. rate(r) & x = 3*r; solve 3*x = -0.5;";
    assert_eq!(solve(text).column("solved"), ["x = 1/4", "x = 0.25", "x = 0.15", "x = -1/6"]);
}

#[test]
fn long_fractions_are_rounded_for_people_only() {
    let growth = "solve x = 1.01^12;";
    let exact = "x = 1126825030131969720661201/1000000000000000000000000";
    fo("solve -", growth).says(0, "x ≈ 1.126825\n");
    fo("solve --exact -", growth).says(0, exact);
    assert_eq!(solve(growth).column("solved"), [exact]);
    fo("solve -", "solve x < -2/3^30;").says(0, "x < ≈-9.713871e-15\n");
    fo("solve -", "solve x = 10^9 + 2/3^10;").says(0, "x ≈ 1000000000.00003\n");
    fo("solve -", "solve x = 1/3^16 + 1/700;").says(0, "x ≈ 0.001428595\n");
}

#[test]
fn an_optimum_is_reached_approached_or_missing() {
    let text = "use std; var x, y: num;
        maximize 3*x + y where x + y <= 4 & 0 <= y <= x;
        minimize x where x > 3/2;
        maximize x where x > 0;
        minimize x where x < x;
        minimize abs(x - 1) + abs(x - 4) where true;";
    let run = solve(text);
    assert_eq!(run.column("kind"), ["maximize", "minimize", "maximize", "minimize", "minimize"]);
    assert_eq!(run.column("optimum"), ["12", "3/2", "unbounded", "", "3"]);
    let attained: Vec<bool> = run.answers().iter().map(|answer| answer["attained"] == true).collect();
    assert_eq!(attained, [true, false, false, false, true]);
    for line in ["maximum         12\n  reached at      x = 4 & y = 0", "infimum         3/2, approached", "from above"]
    {
        fo("solve -", text).says(0, line);
    }
    assert!(solve("solve p;").answers()[0].get("optimum").is_none());
}

#[test]
fn coefficients_are_decimals_and_rounded_too() {
    let loan = "def loan(p, n, pay, rest: num) := n = 0 & rest = p | n > 0 & loan(1.01*p - pay, n - 1, pay, rest);";
    fo("solve -", format!("{loan} solve loan(p, 2, pay, rest);")).says(0, "rest = 1.0201*p - 2.01*pay\n");
    fo("solve -", format!("{loan} solve loan(p, 12, pay, rest);")).says(0, "rest ≈ 1.126825*p - 12.6825*pay\n");
    fo("solve -", "solve y = x/2 + 1;").says(0, "y = x/2 + 1\n");
}
