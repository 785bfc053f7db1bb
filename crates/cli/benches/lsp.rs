//! Measures the language server over stdio, with 10,000 queries open and a hard one running.
//!
//! Run it with `cargo bench -p fo --bench lsp`. Memory is read from `/proc`, so it shows on Linux only.

#[path = "../tests/lsp/client.rs"]
mod client;

use std::time::{Duration, Instant};

use serde_json::json;

use self::client::{Client, at, pigeons, range};

const URI: &str = "untitled:benchmark";
const QUERIES: usize = 10_000;
const EDITS: usize = 10_000;
const SAMPLES: usize = 300;
/// The lines in view while editing.
const VIEW: std::ops::Range<usize> = 5000..5040;

fn query(n: usize) -> String {
    match n % 5 {
        0 => format!("solve exists z. x < z & y < z & z < {n};"),
        1 => format!("assert forall x, y: num. x < y -> exists z. x < z < y + {n};"),
        2 => format!("solve exists t. t = f(t) & x = g(t, {n}) & x != y;"),
        3 => format!("solve sorted(x) & x = cons({n}, y);"),
        _ => format!("solve (p | x > {n}) & (~p | x < 0) & q;"),
    }
}

fn report(what: &str, mut times: Vec<Duration>, target: u32) {
    times.sort();
    let [median, p95, worst] =
        [50, 95, 100].map(|percent| times[(times.len() - 1) * percent / 100].as_secs_f64() * 1e3);
    println!("{what:<44} median {median:7.2} ms   p95 {p95:7.2} ms   worst {worst:7.2} ms   target {target} ms");
}

fn timed(work: impl FnOnce()) -> Duration {
    let started = Instant::now();
    work();
    started.elapsed()
}

impl Client {
    /// Asks for the hints in view as an editor does, and again at each refresh, until one is `wanted`.
    fn await_hint(&mut self, view: std::ops::Range<usize>, wanted: impl Fn(&str) -> bool) {
        self.inbox.clear();
        while !self.hints(URI, view.clone()).iter().any(|hint| wanted(hint)) {
            self.take(|message| message["method"] == "workspace/inlayHint/refresh");
        }
    }

    /// Makes a query in view one that was never seen, and waits for its answer.
    fn change_answer(&mut self, serial: usize) {
        let (line, bound) = (VIEW.start + 1 + serial % 30, QUERIES + serial);
        self.edit(URI, &[([line, 0, line, 999], &format!("solve exists z. x < z & z < {bound};"))]);
        self.await_hint(VIEW, |hint| hint == format!("x < {bound}"));
    }

    /// Starts the hard query of line 0 afresh, so that what it learns does not count as growth.
    fn restart_hard(&mut self, serial: usize) {
        self.edit(URI, &[([0, 7, 0, 12], &format!("{serial:05}"))]);
    }

    fn memory(&self, field: &str) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.process.as_ref().unwrap().id()))
            .unwrap_or_default();
        let kibibytes = status
            .lines()
            .find_map(|line| line.strip_prefix(field)?.trim_matches([':', '\t', ' ', 'k', 'B']).parse::<f64>().ok());
        kibibytes.map_or("?".into(), |size| format!("{:.0}", size / 1024.0))
    }
}

fn main() {
    let definition = "const nil; def sorted(x) := exists i, j: num. x = cons(i, cons(j, nil)) & i <= j;";
    let queries: Vec<String> = (1..QUERIES).map(query).collect();
    let text = format!("solve h00000 & {};\n{}\n{definition}\n", pigeons(14), queries.join("\n"));
    let open = || {
        let mut client = Client::start(json!({}));
        let time = timed(|| {
            client.open(URI, &text);
            client.await_hint(0..40, |hint| hint != "solving…");
        });
        (client, time)
    };
    report("first hint after opening", (0..10).map(|_| open().1).collect(), 300);

    let (mut client, _) = open();
    client.notify(
        "fo/visibleRanges",
        json!({ "textDocument": { "uri": URI }, "ranges": [range([VIEW.start, 0, VIEW.end, 0])] }),
    );
    report("edit to answer, the others still queued", (0..20).map(|n| timed(|| client.change_answer(n))).collect(), 30);
    client.running(1);
    report("edit to answer", (20..20 + SAMPLES).map(|n| timed(|| client.change_answer(n))).collect(), 30);
    for (what, character) in [("hover on a keyword", 0), ("hover on a connective (solved on the spot)", 9)] {
        let mut hover = |n| assert!(client.request("textDocument/hover", at(URI, 5 * n + 4, character)).is_object());
        report(what, (0..SAMPLES).map(|n| timed(|| hover(n))).collect(), 10);
    }

    let cancel = |serial| {
        client.restart_hard(serial);
        client.running(1);
        std::thread::sleep(Duration::from_millis(300));
        timed(|| {
            client.request("workspace/executeCommand", json!({ "command": "fo.cancel", "arguments": [at(URI, 0, 0)] }));
            client.running(0);
        })
    };
    report("cancel to an idle solver", (1..=10).map(cancel).collect(), 100);

    let mut resident = Vec::new();
    for edit in 0..=EDITS {
        if edit % (EDITS / 5) == 0 {
            resident.push(client.memory("VmRSS"));
        }
        if edit % 500 == 0 {
            client.restart_hard(100 + edit);
        }
        client.change_answer(1000 + edit);
    }
    println!(
        "resident over {EDITS} edits: {} MiB; peak {} MiB; target 200 MiB",
        resident.join(", "),
        client.memory("VmHWM")
    );
}
