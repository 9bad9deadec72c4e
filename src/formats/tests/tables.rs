//! Tables with a line for each value.

use serde_json::json;

use super::*;

/// The header, and a line for each value in which its letters stand for the columns.
fn table(header: &str, line: &str) -> String {
    let row = |(k, z): (usize, &Complex64)| {
        let field = |letter| match letter {
            'n' => (k / 9).to_string(),
            'j' => (k / 3 % 3).to_string(),
            'm' => (k % 3).to_string(),
            'x' => format!("{:e}", (k / 3 % 3) as f64 / 2.0),
            'y' => format!("{:e}", (k % 3) as f64 / 2.0),
            'R' => z.re.to_string(),
            'I' => z.im.to_string(),
            'A' => z.l1_norm().to_string(),
            other => other.to_string(),
        };
        line.chars().map(field).collect::<String>() + "\n"
    };
    format!("{header}\n{}", sample().iter().enumerate().map(row).collect::<String>())
}

fn first_level(table: &str) -> String {
    table.lines().take(10).map(|line| format!("{line}\n")).collect()
}

#[test]
fn columns_may_be_named_in_any_order_among_others() {
    for text in [
        table("# m,Im(u),Re(u),size,j,n", "m,I,R,A,j,n"),
        table("label,t,y (m),x (m),Ur,Ui", "\"a, b\",n,y,x,R,I"),
        table("# columns: n x y psi |psi|", "n x y (R, I) A"),
        table("step;row;col;real;imag;note", "n;j;m;R;I;ok").replace('.', ","),
        table("", "n j m R I A"),
        table("t,x,y,|u|,Re(u),Im(u)", "n,x,y,A,R,I"),
        table("t x y |u|^2 re im", "n x y A R I"),
        table("| t | x | y | re | im |", "| n | x | y | R | I |"),
    ] {
        let stack = open(&text, &run()).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(contents(&stack), sample(), "{text}");
    }
}

#[test]
fn under_named_coordinates_the_rows_may_come_in_any_order() {
    let text = table("n,j,m,re,im", "n,j,m,R,I");
    let mut lines: Vec<_> = text.lines().collect();
    lines[1..].sort_by_key(|line| line.bytes().rev().collect::<Vec<_>>());
    assert_eq!(contents(&open(lines.join("\n") + "\n", &run()).unwrap()), sample());
    assert_refused(open(lines[1..].join("\n"), &run()), "in the order of their indices");
    lines[1] = lines[2];
    assert_refused(open(lines.join("\n"), &run()), "each node of an even grid once");
}

#[test]
fn a_coordinate_is_not_taken_for_a_real_part() {
    let real: Vec<_> = values(9).iter().map(|z| Complex64::from(z.re)).collect();
    for text in [table("x,y,u", "x,y,R"), table("y,x,u", "y,x,R"), table("", "x y R")] {
        assert_eq!(contents(&open(first_level(&text), &data()).unwrap()), real, "{text}");
    }
}

#[test]
fn coordinates_after_the_indices_are_not_taken_for_further_levels() {
    let text = first_level(&table("", "n j m n x y R I"));
    assert_eq!(contents(&open(text, &expecting(SIDE, &[2, 1])).unwrap()), values(9));
}

#[test]
fn columns_are_taken_by_name_or_by_number() {
    for (text, names) in [(table("n,j,m,a,p,q", "n,j,m,A,R,I"), "p,q"), (table("", "n j m A R I"), "5,6")] {
        let mut expected = run();
        expected.hints.variable = Some(names.into());
        assert_eq!(contents(&open(text, &expected).unwrap()), sample());
    }
}

#[test]
fn a_bad_column_is_named() {
    let with_nan = |text: String| text.replacen("\n0,1,1,", "\n0,nan,1,", 1);
    for (text, cause) in [
        (table("n,j,m,re,im", "n,j,m,R,"), ":2: variable \"re,im\": the column \"im\" has no number"),
        (table("n,j,m,re,im", "n,j,m,R"), "the column \"im\" is missing"),
        (table("n,j,m,re", "n,j,m,R"), "\"re\" lacks its imaginary part, `im`"),
        (table("n,j,m,u,u", "n,j,m,R,I"), "several columns have this name"),
        (with_nan(table("n,j,m,re,im", "n,j,m,R,I")), ":6: the column \"j\" is an index"),
        (with_nan(table("", "n,j,m,R,I")), ":6: column 2 is an index"),
    ] {
        assert_refused(open(text, &run()), cause);
    }
    assert_refused(open(first_level(&table("x,y,re,im", "x,y,R,")), &data()), "the column \"im\"");
}

#[test]
fn a_reference_in_the_first_columns_is_not_taken_for_the_run() {
    for header in ["n,i,j,ref_re,ref_im,re,im", "t,x,y,Re(exact),Im(exact),Re(u),Im(u)"] {
        let text = table(header, "n,j,m,A,A,R,I");
        assert_refused(open(&text, &run()), "several variables fit");
        let mut expected = run();
        expected.hints.variable = header.splitn(6, ',').last().map(Into::into);
        assert_eq!(contents(&open(&text, &expected).unwrap()), sample());
        assert!(open(table("", "n j m A A R I"), &expected).is_err());
    }
}

#[test]
fn a_reference_in_two_columns_does_not_hide_the_run_in_one() {
    for run_column in ["(A+Ai)", "Complex[A]"] {
        assert_refused(
            open(table("n,j,m,mine,ref_re,ref_im", &format!("n,j,m,{run_column},R,I")), &run()),
            "\"mine\"",
        );
    }
}

#[test]
fn the_lists_of_a_json_object_are_named_arrays() {
    let (re, im): (Vec<_>, Vec<_>) = sample().iter().map(|z| (z.re, z.im)).unzip();
    let pairs = Vec::from_iter(sample().iter().map(|z| [z.re, z.im]));
    let steps = json!(Vec::from_iter(pairs.chunks(9).map(|level| json!({ "t": 0.5, "u": level }))));
    for object in [
        json!({ "t": [0, 1, 2, 3], "levels": pairs }),
        json!({ "im": im, "re": re, "J": 2 }),
        json!({ "run": { "im": im, "re": re } }),
        steps,
    ] {
        for text in [format!("{object}"), format!("{object:#}")] {
            assert_eq!(contents(&open(text, &run()).unwrap()), sample());
        }
    }
    assert_refused(open(json!({ "ref": pairs, "U": pairs }).to_string(), &run()), "several variables fit");
}
