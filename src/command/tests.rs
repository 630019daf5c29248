use super::fingerprint::files_inside;
use super::placeholders::{Piece, pieces};
use super::tail::Tail;

#[test]
fn only_a_name_in_single_braces_is_a_placeholder() {
    let shown = |word| -> String {
        let show = |piece| match piece {
            Piece::Text(text) => text.to_owned(),
            Piece::Name(name) => format!("<{name}>"),
        };
        pieces(word).into_iter().map(show).collect()
    };
    assert_eq!(shown("{here}/run-{n}{ν}"), "<here>/run-<n><ν>");
    assert_eq!(shown(r#"{"n": {n}} {{n}} {} {1} {a b} {n"#), r#"{"n": <n>} {n} {} {1} {a b} {n"#);
}

#[test]
fn a_long_stream_keeps_its_end_and_the_wanted_lines_in_bounded_memory() {
    let mut tail = Tail::new(100, &["L2".into()]);
    tail.push(b"l2 = 1\nh1 = 2\nl2 = 3\n");
    for _ in 0..1000 {
        tail.push(b"working\n");
    }
    tail.push(b"done");
    let text = tail.text();
    assert!(text.starts_with("l2 = 1\nl2 = 3\nworking\n") && text.ends_with("working\ndone"), "{text}");
    for flood in ["l2 = 4\n", "no line ends here "] {
        for _ in 0..1000 {
            tail.push(flood.as_bytes());
            assert!(tail.text().len() <= 400);
        }
    }
}

#[test]
fn a_file_is_found_inside_a_word_even_with_spaces_in_its_path() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("my solver.py");
    std::fs::write(&file, "").unwrap();
    for word in ["--script=PATH", "@PATH", "cd /; python3 'PATH' 8", "run(\"PATH\")"] {
        assert_eq!(files_inside(&word.replace("PATH", file.to_str().unwrap())), [file.as_path()], "{word}");
    }
}
