use pretty_assertions::assert_eq;

use crate::support::Project;

fn page(events: &str, code: i32) -> String {
    let project = Project::new(&[("a.ev", events)]);
    project.nqrs(&["doc", "a.ev", "-o", "a.html"]).exits(code);
    project.read("a.html")
}

/// What a reader sees of the last formula.
fn formula(term: &str) -> String {
    let page = page(&format!("(defn d (a b c) {term})"), 0);
    let html = page.rsplit_once("class=\"formula\">").unwrap().1.split("</div>").next().unwrap();
    let text: String =
        html.split('<').map(|piece| piece.split_once('>').map_or(piece, |parts| parts.1)).collect();
    let text = text.replace("&nbsp;", " ").replace("&emsp;", "").replace("&lt;", "<");
    text.strip_prefix("d(a, b, c) = ").unwrap().to_owned()
}

#[test]
fn parentheses_appear_where_precedence_needs_them() {
    for (term, expected) in [
        ("(plus a (times b c))", "a + b × c"),
        ("(times (plus a b) c)", "(a + b) × c"),
        ("(difference a (difference b c))", "a − (b − c)"),
        ("(difference (difference a b) c)", "a − b − c"),
        ("(times a (sub1 b))", "a × (b − 1)"),
        ("(and a (or b c))", "a ∧ (b ∨ c)"),
        ("(implies (implies a b) (not (equal b c)))", "(a → b) → b ≠ c"),
        ("(equal (lessp a b) (not (zerop c)))", "(a < b) = (c ≄ 0)"),
        ("(if a (if b 1 2) (if c 3 4))", "if a then (if b then 1 else 2) else if c then 3 else 4"),
        ("(let ((x (car a))) (cons x 'b))", "let x = car(a) in cons(x, 'b)"),
    ] {
        assert_eq!(formula(term), expected);
    }
}

#[test]
fn users_text_stays_text() {
    let page = page(
        "; <script>alert(1)</script>\n\n;;; <b>\n\n;   <img src=x>\n(comment \"</pre><script>\")\n\
         (defn a<script>& (x) ; <script>\n x)\n(prove-lemma l<i> () (equal (a<script>& x) x))",
        0,
    );
    assert!(page.contains("&lt;script&gt;alert(1)&lt;/script&gt;"), "{page}");
    assert!(!["<script", "<img", "<i>"].iter().any(|tag| page.contains(tag)), "{page}");
}

#[test]
fn a_theorem_shows_its_status_and_links_what_it_used() {
    let page = page(
        "(defn twice (x) (plus x x))
         (prove-lemma good () (equal (twice 0) (twice (times x 0))))
         (prove-lemma bad () (equal (twice x) x))",
        1,
    );
    let section = |id: &str| {
        page.split("<section").find(|part| part.contains(&format!("id=\"{id}\""))).unwrap()
    };
    assert!(
        section("good").contains("Proved") && section("good").contains("href=\"#twice\""),
        "{page}"
    );
    assert!(section("bad").contains("refuted: bad is false"), "{page}");
}

#[test]
fn the_source_is_never_overwritten() {
    let project = Project::new(&[("a.ev", "(defn d (x) x)")]);
    project.nqrs(&["doc", "a.ev", "-o", "./a.ev"]).exits(2);
    assert_eq!(project.read("a.ev"), "(defn d (x) x)");
}
