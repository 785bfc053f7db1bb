//! The views of whole queries, as the side panel gets them.

use std::time::Duration;

use fo_solver::Limits;
use serde_json::{Value, json};

use crate::{Method, PanelView, document, panel};

fn limits() -> Limits {
    Limits { time: Duration::from_secs(300), ..Limits::default() }
}

/// The answer view of the last query in `text`.
fn answer(text: &str) -> Value {
    let file = fo_analysis::analyse_text(text);
    let query = file.queries().last().unwrap().query().unwrap();
    json!(panel(query, &file.printer(), PanelView::Answer, Method::default(), &limits()))
}

/// Whether a point lies strictly inside one of the region's polygons, which turn anticlockwise.
fn is_shaded(region: &Value, [x, y]: [f64; 2]) -> bool {
    let polygons: Vec<Vec<[f64; 2]>> = serde_json::from_value(region["polygons"].clone()).unwrap();
    polygons.iter().any(|corners| {
        let mut sides = corners.iter().zip(corners.iter().cycle().skip(1));
        sides.all(|(a, b)| (b[0] - a[0]) * (y - a[1]) > (b[1] - a[1]) * (x - a[0]))
    })
}

#[test]
fn the_heaps_game_shows_the_positions_that_win_when_played_out() {
    fn moves([i, j]: [i32; 2]) -> impl Iterator<Item = [i32; 2]> {
        [[i - 1, j], [i - 2, j], [i, j - 1], [i, j - 2]].into_iter().filter(|[i, j]| *i > 0 && *j > 0)
    }
    fn wins(position: [i32; 2], turns: u32) -> bool {
        turns > 0 && moves(position).any(|next| moves(next).all(|reply| wins(reply, turns - 1)))
    }
    let region = &answer(&format!("{}solve winning[3](x);", include_str!("../../../examples/heaps.fo")))["region"];
    assert_eq!((&region["axes"], &region["within"]), (&json!(["i", "j"]), &json!("x = c(i, j)")));
    for position in (0..11).flat_map(|i| (0..11).map(move |j| [i, j])) {
        assert_eq!(is_shaded(region, position.map(|heap| f64::from(heap) - 0.5)), wins(position, 3), "{position:?}");
    }
}

#[test]
fn one_or_two_numeric_unknowns_are_plotted_and_nothing_else() {
    assert_eq!(answer("solve x < 1 | x = f(x);")["region"]["dots"], json!([{"at": [1.0, 0.0], "closed": false}]));
    let slanted = &answer("solve x + 2*y <= 4 & x > 0 & y > 0;")["region"];
    assert!(is_shaded(slanted, [1.0, 1.4]) && !is_shaded(slanted, [1.0, 1.6]));
    let closed: Vec<_> = slanted["edges"].as_array().unwrap().iter().filter(|edge| edge["closed"] == true).collect();
    assert_eq!(closed, [&json!({"from": [0.0, 2.0], "to": [4.0, 0.0], "closed": true})]);
    for text in ["solve x < y < z;", "solve x = f(y);", "solve p & x < 1;", "solve 1 < 2;"] {
        assert_eq!(answer(text)["region"], Value::Null, "{text}");
    }
}

#[test]
fn every_variable_of_an_example_is_a_root() {
    let example = &answer("use queues; solve x = [1/2, a()] & y = x + -1 & ~p;")["example"];
    let label = |root: &Value| example["nodes"][root[1].as_u64().unwrap() as usize]["label"].as_str().unwrap();
    assert_eq!(example["roots"].as_array().unwrap().iter().map(label).collect::<Vec<_>>(), ["[ ]", "+", "false"]);
}

#[test]
fn the_document_has_every_part_and_an_inert_title() {
    let file = fo_analysis::analyse_text("solve exists z. x < z < 1;");
    let query = file.queries().next().unwrap().query().unwrap();
    let text = document("<b>[a](b)", query, &file.printer(), Method::Bdd, &limits());
    for part in ["# \\<b\\>\\[a\\](b)\n", "```fo\nx < 1\n```", "Counterexample:", ", rule ", "Not valid"] {
        assert!(text.contains(part), "no {part} in {text}");
    }
}
