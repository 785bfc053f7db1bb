//! The views of whole queries, as the side panel gets them.

use std::time::Duration;

use fo_core::Formula;
use fo_engine::{Engine, Form, Limits};
use serde_json::{Value, json};

use crate::{Method, answer_panel, document};

fn limits() -> Limits {
    Limits { time: Duration::from_secs(300), ..Limits::default() }
}

/// The answer view of the last query in `text`, with the reader's choices.
fn browsed(text: &str, choices: Value) -> Value {
    let file = fo_analyzer::analyse_text(text);
    let item = file.queries().last().unwrap();
    let query = item.query().unwrap();
    let printer = if file.uses_decimals(item) { file.printer().with_decimals() } else { file.printer() };
    let (answer, browsing) =
        (fo_engine::solve_for(query, Engine::Auto, Form::Short, &limits()), serde_json::from_value(choices).unwrap());
    json!(answer_panel(query, &Formula::Bool(true), &answer, &printer, &browsing, &limits()))
}

fn answer(text: &str) -> Value {
    browsed(text, json!({}))
}

fn window(region: &Value) -> [[f64; 2]; 2] {
    serde_json::from_value(region["window"].clone()).unwrap()
}

fn corners(region: &Value) -> Vec<&str> {
    region["corners"].as_array().unwrap().iter().map(|corner| corner["label"].as_str().unwrap()).collect()
}

/// The part of the window that the region's polygons cover.
fn shaded_share(region: &Value) -> f64 {
    let [[left, bottom], [right, top]] = window(region);
    let sample =
        |n: i32| [left + (right - left) * f64::from(n % 20) / 20.0, bottom + (top - bottom) * f64::from(n / 20) / 20.0];
    (0..400).filter(|n| is_shaded(region, sample(*n))).count() as f64 / 400.0
}

/// The first `most` examples or counterexamples, and what is said if there are fewer.
fn enumerate(text: &str, side: &str, most: usize) -> (Vec<String>, Value) {
    let mut seen = Vec::new();
    for index in 0..most {
        let values = &browsed(text, json!({ side: index }))[side];
        if values["index"] != index {
            return (seen, values["end"].clone());
        }
        seen.push(values["text"].as_str().unwrap().to_owned());
    }
    (seen, Value::Null)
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
    let region = &answer(&format!("{}solve winning[3](x);", include_str!("../../../../examples/heaps.fo")))["region"];
    assert_eq!((&region["axes"], &region["within"]), (&json!(["i", "j"]), &json!("x = c(i, j)")));
    for position in (0..11).flat_map(|i| (0..11).map(move |j| [i, j])) {
        assert_eq!(is_shaded(region, position.map(|heap| f64::from(heap) - 0.5)), wins(position, 3), "{position:?}");
    }
}

#[test]
fn whole_numbers_are_plotted_as_lattice_points() {
    let dots = |text: &str| -> Vec<[f64; 2]> {
        let region = &answer(&format!("use std; var m, n: int, x: num; solve {text};"))["region"];
        assert_eq!(region["polygons"], json!([]), "{text}");
        let closed = region["dots"].as_array().unwrap().iter().filter(|dot| dot["closed"] == true);
        closed.map(|dot| serde_json::from_value(dot["at"].clone()).unwrap()).collect()
    };
    assert_eq!(dots("m >= 0 & n >= 0 & m + 2*n <= 2"), [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [2.0, 0.0]]);
    assert_eq!(dots("0 <= n <= 20 & n mod 7 = 3"), [[3.0, 0.0], [10.0, 0.0], [17.0, 0.0]]);
    assert_eq!(dots("n = floor(x) & 0 <= x < 2"), [[0.0, 0.0], [1.0, 1.0]]);
    let sparse = dots("n mod 10 = 3");
    assert!(sparse.len() >= 4 && sparse.iter().all(|[n, _]| n.rem_euclid(10.0) == 3.0), "{sparse:?}");
    let wide = dots("0 <= m <= 1000000 & 0 <= n <= 1000000 & (m + n) mod 2 = 0");
    assert!(wide.len() >= 4 && wide.iter().all(|[m, n]| (m + n) % 2.0 == 0.0), "{wide:?}");
}

#[test]
fn a_plot_has_every_solution_or_an_arrow_towards_the_rest() {
    let plot = |text: &str, choice: Value| {
        browsed(&format!("var m, n: nat; solve {text};"), json!({ "plot": choice }))["region"].take()
    };
    let drawn = |region: &Value| {
        let arrows: Vec<&Value> = region["exits"].as_array().unwrap().iter().map(|exit| &exit["towards"]).collect();
        json!([region["dots"].as_array().unwrap().len(), arrows])
    };
    assert_eq!(drawn(&plot("25*m + 10*n = 1000", json!({}))), json!([21, []]));
    assert_eq!(drawn(&plot("int(x) & (0 <= x <= 5 | 5000 <= x <= 5005)", json!({}))), json!([12, []]));
    assert_eq!(drawn(&plot("int(x) & x > 3", json!({})))[1], json!([[1.0, 0.0]]));
    let left_part = json!({ "window": [[-1, -1], [3.5, 1]] });
    assert_eq!(drawn(&plot("0 < x < 1 | 8 < x < 9", left_part.clone())), json!([2, [[1.0, 0.0]]]));
    assert_eq!(drawn(&plot("n < 9", left_part)), json!([4, [[1.0, 0.0]]]));

    let wide = plot("m < n", json!({ "window": [[-100, -100], [900, 900]] }));
    assert_eq!((window(&wide), &wide["dense"]), ([[-100.0, -100.0], [900.0, 900.0]], &json!(true)));
    assert!(is_shaded(&wide, [100.0, 500.0]) && !is_shaded(&wide, [500.0, 100.0]));
}

#[test]
fn an_optimum_is_given_and_marked() {
    let text = "var x, y: num; maximize x + y where x + y <= 4 & 0 <= y <= x;";
    let view = answer(text);
    assert_eq!(view["optimum"], json!({ "heading": "maximum", "value": "4", "caption": "reached at" }));
    assert_eq!((&view["counterexample"], corners(&view["region"])), (&Value::Null, vec!["(0, 0)", "(2, 2)", "(4, 0)"]));
    let sum = |point: &Value| point[0].as_f64().unwrap() + point[1].as_f64().unwrap();
    let other = browsed(text, json!({ "example": 1 }));
    assert_ne!(other["example"]["text"], view["example"]["text"]);
    let level = &view["region"]["level"]["edges"][0];
    for point in [&view["region"]["example"]["at"], &other["region"]["example"]["at"], &level["from"], &level["to"]] {
        assert!((sum(point) - 4.0).abs() < 1e-9, "{point}");
    }

    let approached = answer("minimize x where x > 2;");
    assert_eq!(approached["optimum"]["heading"], "infimum");
    assert_eq!(approached["region"]["level"]["dots"][0]["at"], json!([2.0, 0.0]));
    assert_eq!(corners(&answer("var n: 1..3; maximize n where true;")["region"]), ["1", "2", "3"]);

    let file = fo_analyzer::analyse_text(text);
    let query = file.queries().next().unwrap().query().unwrap();
    let markdown = document("best", query, &file.printer(), Method::Tableau, &limits());
    assert!(markdown.contains("**maximum** 4\n\nReached at:") && !markdown.contains("Counterexample:"), "{markdown}");
}

#[test]
fn a_puzzle_has_its_count_and_table_beside_its_form() {
    let text = "var a, b, c: 1..9; solve a + b + c = 15 & a < b < c;";
    let view = answer(text);
    assert_eq!((&view["count"], &view["table"]["rows"][0]), (&json!(8), &json!(["1", "5", "9"])));
    assert!(view["short"].is_string());
    let only = answer("var a, b: 1..9; solve a + b = 18;");
    assert_eq!((&only["count"], &only["table"], &only["short"]), (&json!(1), &Value::Null, &json!("a = 9 & b = 9")));
}

#[test]
fn a_query_without_a_plot_says_why() {
    for (text, why) in [
        ("solve 1 < 2;", "no free variable"),
        ("solve x < x;", "no solution"),
        ("solve x = f(y);", "no number varies"),
        ("solve x*x + y*y < 1;", "straight lines"),
    ] {
        assert!(answer(text)["noPlot"].as_str().unwrap().contains(why), "{text}: {}", answer(text)["noPlot"]);
    }
    assert_eq!(answer("solve x < 1;")["noPlot"], Value::Null);
}

#[test]
fn a_plot_and_a_drawn_value_keep_the_decimals_of_their_query() {
    let view = answer("solve 0.25 < x < 0.5 & t = f(0.75);");
    assert!(view["example"]["nodes"].to_string().contains("\"0.75\""), "{view}");
    assert_eq!(corners(&answer("solve 0.25 < x < 0.5;")["region"]), ["0.25", "0.5"]);
}

#[test]
fn shapes_that_hold_a_variable_in_different_places_are_different_slices() {
    let text = "solve t = pair(1, w) & w > 0 | t = pair(w, 1) & w < 0;";
    let mut slices: Vec<String> = serde_json::from_value(answer(text)["region"]["slices"].take()).unwrap();
    slices.sort();
    assert_eq!(slices, ["t = pair(n1, w)", "t = pair(w, n1)"]);
}

#[test]
fn numeric_unknowns_are_plotted_and_nothing_else() {
    assert_eq!(answer("solve x < 1 | x = f(x);")["region"]["dots"], json!([{"at": [1.0, 0.0], "closed": false}]));
    let slanted = &answer("solve x + 2*y <= 4 & x > 0 & y > 0;")["region"];
    assert!(is_shaded(slanted, [1.0, 1.4]) && !is_shaded(slanted, [1.0, 1.6]));
    let closed: Vec<_> = slanted["edges"].as_array().unwrap().iter().filter(|edge| edge["closed"] == true).collect();
    assert_eq!(closed, [&json!({"from": [0.0, 2.0], "to": [4.0, 0.0], "closed": true})]);
    for text in
        ["solve x = f(y);", "solve x = f(1, 2);", "solve p | q;", "solve x = 1 & y = 2 & z = 3;", "solve 1 < 2;"]
    {
        assert_eq!(answer(text)["region"], Value::Null, "{text}");
    }
}

#[test]
fn an_unbounded_region_has_x_across_room_to_show_and_its_example() {
    let region = &answer("solve y > 2*x + 1 & x >= 0;")["region"];
    assert_eq!((&region["axes"], corners(region)), (&json!(["x", "y"]), vec!["(0, 1)"]));
    assert!(shaded_share(region) > 0.25, "{region}");
    let ([x, y], [low, high]): ([f64; 2], _) =
        (serde_json::from_value(region["example"]["at"].clone()).unwrap(), window(region));
    assert!(y > 2.0 * x + 1.0 && low[0] < x && x < high[0] && low[1] < y && y < high[1], "{region}");
    assert!(region["exits"].as_array().unwrap().iter().any(|exit| exit["towards"] == json!([0.0, 1.0])), "{region}");
}

#[test]
fn each_axis_has_its_own_scale() {
    let region = &answer("solve 1000 <= x <= 1001 & 0 <= y <= 1/1000;")["region"];
    assert!(shaded_share(region) > 0.5, "{region}");
    assert_eq!(corners(region), ["(1000, 0)", "(1000, 1/1000)", "(1001, 0)", "(1001, 1/1000)"]);
    assert_eq!(region["exits"], json!([]));
}

#[test]
fn the_ends_of_intervals_are_labelled_and_a_ray_leaves_the_window() {
    assert_eq!(corners(&answer("solve 0 < x < 1/100 | 100 < x < 101;")["region"]), ["0", "1/100", "100", "101"]);
    let ray = &answer("solve x < -3;")["region"];
    assert_eq!((corners(ray), &ray["exits"][0]["at"][0]), (vec!["-3"], &json!(window(ray)[0][0])));
}

#[test]
fn each_value_of_what_is_no_number_is_a_slice() {
    let slices = |text: &str| {
        let mut found = [0, 1].map(|slice| {
            let region = &browsed(text, json!({ "plot": { "slice": slice } }))["region"];
            assert_eq!(region["slices"].as_array().unwrap().len(), 2);
            format!("{}: {}", region["within"].as_str().unwrap(), corners(region).join(" to "))
        });
        found.sort();
        found
    };
    assert_eq!(slices("solve m = a() & 2 <= h <= 5 | m = b() & 2 <= h < 3;"), ["m = a(): 2 to 5", "m = b(): 2 to 3"]);
    assert_eq!(slices("solve p & 0 < x < 1 | ~p & 2 < x < 3;"), ["p: 0 to 1", "~p: 2 to 3"]);
}

#[test]
fn a_plot_keeps_to_the_declared_values() {
    assert_eq!(corners(&answer("def unit(x) := 0 <= x <= 1; var x: unit; solve x > 1/2;")["region"]), ["1/2", "1"]);
}

#[test]
fn the_reader_chooses_two_unknowns_and_a_window() {
    let text = "solve 0 < z < y < x < 4 & z < 1;";
    let region = &answer(text)["region"];
    assert_eq!((&region["axes"], &region["hidden"]), (&json!(["x", "y"]), &json!(["z"])));
    let chosen = &browsed(text, json!({ "plot": { "axes": ["z", "x"], "window": [[-0.5, 0], [2, 2]] } }))["region"];
    assert_eq!((window(chosen), corners(chosen)), ([[-0.5, 0.0], [2.0, 2.0]], vec!["(1, 1)"]));
    assert!(is_shaded(chosen, [0.5, 1.5]) && !is_shaded(chosen, [1.5, 1.8]));
    let unfit = json!({ "plot": { "axes": ["x", "gone"], "slice": 7, "window": [[1, 1], [1, 0]] } });
    assert_eq!(&browsed(text, unfit)["region"], region);
    assert_eq!(answer("solve a = 1 & b < c;")["region"]["axes"], json!(["b", "c"]));
}

#[test]
fn another_gives_each_example_once_and_then_says_so() {
    let check = |text, side, expected: &[&str]| {
        let (mut seen, end) = enumerate(text, side, 5);
        seen.sort();
        assert_eq!((json!(seen), end), (json!(expected), json!("There is no other.")), "{text}");
    };
    check("solve p | q;", "example", &["p & q", "p & ~q", "~p & q"]);
    check("solve exists x: num. x = 1 | x = 2 | x = f(x);", "example", &["x = 1", "x = 2"]);
    check("assert forall x: num. x != 1 & x != 2;", "counterexample", &["x = 1", "x = 2"]);
    check("assert ~exists x: num. x = 1 | x = 2;", "counterexample", &["x = 1", "x = 2"]);
    check("var x: {1, 2, 3}; solve x != 3;", "example", &["x = 1", "x = 2"]);
    check("assert x != f(x) & x != g(1);", "counterexample", &["x = f(x)", "x = g(1)"]);
}

#[test]
fn another_does_not_just_rename_a_made_up_symbol() {
    let (seen, end) = enumerate("solve tree(x) & finite(x) & x != a();", "example", 3);
    assert_eq!(seen, ["x = other()"]);
    assert_eq!(end, "The others differ only in trees that the query does not name.");
}

#[test]
fn a_made_up_symbol_is_explained_and_one_of_the_query_is_not() {
    let note = &answer("assert forall x. x < x + 1;")["counterexample"]["note"];
    assert_eq!(note, "`x` is a tree, not a number: `other()` stands for any tree whose root the query does not name");
    assert_eq!(answer("def d(x) := x = other(); solve d(x);")["example"]["note"], Value::Null);
}

#[test]
fn every_variable_of_an_example_is_a_root() {
    let example = &answer("use queues; solve x = [1/2, a()] & y = x + -1 & ~p;")["example"];
    let label = |root: &Value| example["nodes"][root[1].as_u64().unwrap() as usize]["label"].as_str().unwrap();
    assert_eq!(example["roots"].as_array().unwrap().iter().map(label).collect::<Vec<_>>(), ["[ ]", "+", "false"]);
}

#[test]
fn the_document_has_every_part_and_an_inert_title() {
    let file = fo_analyzer::analyse_text("solve exists z. x < z < 1;");
    let query = file.queries().next().unwrap().query().unwrap();
    let text = document("<b>[a](b)", query, &file.printer(), Method::Bdd, &limits());
    for part in ["# \\<b\\>\\[a\\](b)\n", "```fo\nx < 1\n```", "Counterexample:", ", rule ", "Not valid"] {
        assert!(text.contains(part), "no {part} in {text}");
    }
}

#[test]
fn the_calls_are_those_of_the_example_that_is_shown() {
    let text = "def small(n) := n = 1 | n = 2; def pair(x) := exists n. x = f(n) & small(n); solve pair(x);";
    for index in 0..2 {
        let view = browsed(text, json!({ "example": index }));
        let value = view["example"]["text"].as_str().unwrap().strip_prefix("x = ").unwrap();
        assert_eq!(view["calls"]["example"]["rows"][0]["text"], format!("pair({value})"));
        assert_eq!(view["calls"]["counterexample"]["rows"][0]["kind"], "false");
    }
    assert_eq!(answer("solve x < 1;")["calls"], json!({ "example": null, "counterexample": null }));

    let file = fo_analyzer::analyse_text(text);
    let query = file.queries().next().unwrap().query().unwrap();
    let markdown = document("pair", query, &file.printer(), Method::Tableau, &limits());
    assert!(markdown.contains("**Calls of the example**") && markdown.contains("└─ small("), "{markdown}");
}
