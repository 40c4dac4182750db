//! A run as a story: the idea first, and then a short route with no dead end and no repeat.

use loopstill_core::Method;
use loopstill_core::command::{Format, Part, export};
use loopstill_core::playground::answer;
use loopstill_tests::corpus;
use serde_json::{Value, json};

const POWER: &str = include_str!("../../examples/power.imp");
const NESTED: &str = include_str!("../../examples/nested-power-bare.imp");
const SWAPPED: &str = include_str!("../../examples/swapped-power.imp");

/// What the page is sent.
struct Told {
    steps: Vec<Value>,
    searches: Vec<Value>,
    idea: Vec<Value>,
    asides: Vec<Value>,
    route: Vec<usize>,
}

fn told(source: &str, method: Method) -> Told {
    let question = json!({ "verify": { "source": source, "options": { "method": method } } });
    let reply = answer(serde_json::from_value(question).unwrap(), &|_| {});
    let reply = serde_json::to_value(reply).unwrap();
    let list = |part: &str, name: &str| reply[part][name].as_array().unwrap().clone();
    let (steps, asides) = (list("derivation", "steps"), list("story", "asides"));
    let is_folded = |place: &usize| {
        let holds = |it: &Value| (number(&it["first"])..=number(&it["last"])).contains(place);
        asides.iter().any(holds)
    };
    Told {
        route: (0..steps.len()).filter(|it| !is_folded(it)).collect(),
        searches: list("derivation", "searches"),
        idea: list("story", "idea"),
        steps,
        asides,
    }
}

impl Told {
    fn on_route(&self) -> impl Iterator<Item = &Value> {
        self.route.iter().map(|&place| &self.steps[place])
    }

    fn asides_of(&self, kind: &str) -> usize {
        self.asides.iter().filter(|it| it["kind"] == kind).count()
    }
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn kind(step: &Value) -> &str {
    step["picture"]["kind"].as_str().unwrap()
}

fn sentence(text: &Value) -> String {
    let fragments = text.as_array().unwrap().iter();
    fragments
        .filter_map(|it| it.as_str().or(it["ascii"].as_str()))
        .collect()
}

fn handout(source: &str, method: Method) -> String {
    export(source, Format::Markdown, Part::All, &method.into()).unwrap()
}

#[test]
fn routes_are_short_with_no_dead_end_and_no_repeat() {
    let mut lengths = Vec::new();
    for sample in corpus("valid") {
        let (name, told) = (&sample.name, told(&sample.source, Method::Auto));
        assert_route_is_direct(name, &told);
        assert_comparisons_are_steps(name, &told);
        assert!((3..=7).contains(&told.idea.len()), "{name}");
        let leads_to_route = |point: &Value| told.route.contains(&number(&point["step"]));
        assert!(told.idea.iter().all(leads_to_route), "{name}");

        // The outline is the last step on the page, and a section of its own on paper.
        let handout = handout(&sample.source, Method::Auto);
        let lines = |start: &str| handout.lines().filter(|it| it.starts_with(start)).count();
        let on_paper = lines("### Step ") + lines("## The proof outline");
        assert_eq!(on_paper, told.route.len(), "{name}");
        assert_eq!(lines("> "), told.asides.len(), "{name}");
        println!("{:3} of {:3}  {name}", on_paper, told.steps.len());
        lengths.push(on_paper);
    }
    lengths.sort();
    let (median, longest) = (lengths[lengths.len() / 2], lengths[lengths.len() - 1]);
    println!("median {median}, longest {longest}");
    assert!(median <= 28 && longest <= 50, "{lengths:?}");
}

fn assert_route_is_direct(name: &str, told: &Told) {
    let route = Vec::from_iter(told.on_route());
    assert_eq!(kind(route[route.len() - 1]), "outline", "{name}");
    for (place, step) in route.iter().enumerate() {
        let heading = step["heading"].as_str().unwrap();
        assert!(
            kind(step) != "stuck" && !heading.contains("not enough"),
            "{name}: {heading}"
        );
        let picture = &step["picture"];
        assert!(
            kind(step) != "rewrite" || picture["before"] != picture["after"],
            "{name}"
        );
        for earlier in &route[..place] {
            assert!(earlier["picture"] != *picture, "{name}: {heading}");
            let is_one_loop = earlier["loop"] == step["loop"] && earlier["stage"] == step["stage"];
            let searches = [&earlier["search"], &step["search"]].map(Value::as_u64);
            let differ = matches!(searches, [Some(one), Some(other)] if one != other);
            assert!(!(is_one_loop && differ), "{name} searches a loop twice");
        }
    }
}

/// Of a search that is on the route, only the moves through statements may be folded.
fn assert_comparisons_are_steps(name: &str, told: &Told) {
    for search in told.on_route().filter_map(|step| step["search"].as_u64()) {
        for made in told.searches[search as usize]["approximations"]
            .as_array()
            .unwrap()
        {
            assert!(told.route.contains(&number(&made["step"])), "{name}");
        }
        for (place, step) in told.steps.iter().enumerate() {
            let is_needed = step["search"] == search && kind(step) != "wlp";
            assert!(!is_needed || told.route.contains(&place), "{name}");
        }
    }
}

#[test]
fn the_idea_is_made_of_the_formulas_of_the_run() {
    let told = told(POWER, Method::Paper);
    assert_eq!(told.asides, Vec::<Value>::new());
    let expected = [
        ("exit", r"x >= n /\ y = k ^ n"),
        ("wlp", r"x + 1 = n /\ y * k = k ^ n"),
        ("generalisation", "repeats"),
        ("definition", "k ^ (n - x)"),
        ("requirement", r"x <= n /\ y = k ^ x"),
    ];
    assert_eq!(told.idea.len(), expected.len());
    for (point, (first, words)) in told.idea.iter().zip(expected) {
        assert_eq!(kind(&told.steps[number(&point["step"])]), first);
        assert!(sentence(&point["text"]).contains(words), "{point}");
    }
}

#[test]
fn a_failure_is_folded_only_if_the_run_goes_on() {
    let alone = told(SWAPPED, Method::Paper);
    assert_eq!(alone.asides_of("attempt"), 0);
    assert_eq!(alone.on_route().last().map(kind), Some("stuck"));

    let mended = told(SWAPPED, Method::Auto);
    let attempt = &mended.asides[0];
    assert_eq!(
        (&attempt["kind"], number(&attempt["first"])),
        (&json!("attempt"), 0)
    );
    assert_eq!(kind(&mended.steps[number(&attempt["last"])]), "stuck");
    assert!(
        sentence(&attempt["summary"]).contains("lost y"),
        "{attempt}"
    );
}

#[test]
fn an_inner_loop_is_searched_once_on_the_route() {
    let told = told(NESTED, Method::Paper);
    assert!(told.searches.len() > 2 && told.asides_of("search") > 0);
    assert_eq!(told.on_route().filter(|it| kind(it) == "exit").count(), 2);
}

#[test]
fn simplify_says_what_it_leaves_and_marks_what_it_drops() {
    let told = told(POWER, Method::Paper);
    let steps = Vec::from_iter(told.on_route().filter(|it| kind(it) == "simplification"));
    let is_explained = |step: &&&Value| sentence(&step["explanation"]).contains("1 + 1 are left");
    let explained = Vec::from_iter(steps.iter().filter(is_explained));
    assert_eq!(explained.len(), 1);
    let laws = explained[0]["picture"]["paths"][0]["laws"]
        .as_array()
        .unwrap();
    let dropping = Vec::from_iter(laws.iter().filter(|law| !law["gone"].is_null()));
    assert_eq!(dropping.len(), 1);
    assert!(
        dropping[0]["before"]["ascii"]
            .as_str()
            .unwrap()
            .starts_with(r"x < n /\ ")
    );
    assert_eq!(dropping[0]["gone"], json!([0]));
}

#[test]
fn a_hand_out_opens_with_the_idea_and_gives_an_aside_one_line() {
    let handout = handout(SWAPPED, Method::Auto);
    let place = |text: &str| {
        handout
            .find(text)
            .unwrap_or_else(|| panic!("{text} in {handout}"))
    };
    assert!(place("## The idea\n\n1. **") < place("\n> Hamilton's method stops here ("));
    assert!(place("steps, not shown). Generalisation lost `y`") < place("### Step 1. "));
}

#[test]
fn a_step_that_only_reorders_conjuncts_is_not_recorded() {
    let sorted = |formula: &Value| {
        let mut conjuncts = Vec::from_iter(formula["ascii"].as_str().unwrap().split(r" /\ "));
        conjuncts.sort();
        conjuncts.join(" ")
    };
    let mut rewrites = 0;
    for sample in corpus("valid/linear") {
        for step in told(&sample.source, Method::Auto).steps {
            if kind(&step) == "rewrite" {
                rewrites += 1;
                let [before, after] = ["before", "after"].map(|it| sorted(&step["picture"][it]));
                assert_ne!(before, after, "{}", sample.name);
            }
        }
    }
    assert!(rewrites > 0);
}

#[test]
fn latex_has_the_colours_of_the_page() {
    let theme = include_str!("../../www/src/styles/theme.css");
    let light = theme.split("color-scheme: light").next().unwrap();
    let latex = export(POWER, Format::Latex, Part::All, &Method::Paper.into()).unwrap();
    let colours = Vec::from_iter(
        latex
            .lines()
            .filter_map(|it| it.strip_prefix(r"\definecolor{")),
    );
    assert!(colours.len() > 12);
    for colour in colours {
        let (name, value) = colour.trim_end_matches('}').split_once("}{HTML}{").unwrap();
        let declared = format!("--{name}: #{};", value.to_lowercase());
        assert!(light.contains(&declared), "{declared}");
    }
}

#[test]
fn latex_draws_the_trees_with_their_couples_and_dives() {
    let latex = export(POWER, Format::Latex, Part::All, &Method::Paper.into()).unwrap();
    let step = |heading: &str| {
        let mut steps = latex.split(r"\step{");
        steps.find(|it| it.contains(heading)).expect(heading)
    };
    let embedding = step("Does (2) embed in (3)? Yes");
    assert_eq!(embedding.matches(r"\join{coupled}").count(), 13);
    assert_eq!(embedding.matches(r"\node{dive}").count(), 2);
    assert_eq!(
        step("Does (1) embed in (2)? No")
            .matches(r"\node{failed}")
            .count(),
        2
    );
    let generalised = step("Generalise (2) and (3)");
    assert_eq!(generalised.matches(r"\node{").count(), 13);
    assert_eq!(generalised.matches(r"\node{variable").count(), 2);
}

#[test]
fn a_hand_out_works_out_each_requirement() {
    let handout = handout(POWER, Method::Paper);
    let mut steps = handout.split("### Step ");
    let preservation = steps.find(|it| it.contains(". Preservation: ")).unwrap();
    for line in ["- Show `y = k ^ x`", "- ↦ `y * k = k ^ (x + 1)`", "- ✓ "] {
        assert!(preservation.contains(line), "{line} in {preservation}");
    }
}

#[test]
fn latex_draws_a_process_tree_with_its_folds() {
    let source = include_str!("../../examples/euclid.imp");
    let latex = export(source, Format::Latex, Part::All, &Method::Distil.into()).unwrap();
    assert_eq!(latex.matches(r"\processbox{coupled}").count(), 2);
    assert_eq!(latex.matches(r"\back{coupled}").count(), 2);
}

#[test]
fn a_drawn_range_has_no_blank_node() {
    let source = include_str!("../../examples/maximum.c");
    let latex = export(source, Format::Latex, Part::All, &Method::Auto.into()).unwrap();
    let nodes = Vec::from_iter(latex.lines().filter(|it| it.starts_with(r"\node{")));
    assert!(nodes.iter().any(|it| it.contains("forall")));
    assert!(
        !nodes
            .iter()
            .any(|it| it.ends_with("{}") || it.contains("cdots"))
    );
}
