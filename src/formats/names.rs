//! What people mean by the names of their arrays, columns and axes.

/// How a real part and its imaginary part are marked.
const PART_MARKS: [(&str, &str); 6] =
    [("real", "imag"), ("real", "imaginary"), ("real", "im"), ("re", "im"), ("re", "imag"), ("r", "i")];
const SOLUTION: [&str; 5] = ["u", "psi", "levels", "solution", "sol"];
/// Arrays that stand beside a run: something to compare it with, or its data.
#[rustfmt::skip]
const AUXILIARY: [&str; 19] = [
    "ref", "reference", "exact", "expected", "analytic", "analytical", "true", "truth", "oracle", "target",
    "baseline", "gold", "golden", "correct", "g", "source", "forcing", "rhs", "potential",
];
const TIME: [&str; 7] = ["n", "t", "time", "times", "step", "level", "it"];
/// The names of the first and the second space index.
const SPACE: [(&str, &str); 5] = [("x", "y"), ("j", "m"), ("ix", "iy"), ("jx", "jy"), ("nx", "ny")];

/// The runs of letters, in lower case.
fn words(name: &str) -> Vec<String> {
    name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// Whether a word of the name is in the list, alone or joined to the name of the solution, as in `Uref`.
fn mentions(name: &str, list: &[&str]) -> bool {
    words(name).iter().any(|word| {
        let bare = ["u", "psi"].into_iter().flat_map(|u| [word.strip_prefix(u), word.strip_suffix(u)]);
        bare.flatten().chain([word.as_str()]).any(|word| list.contains(&word))
    })
}

pub fn is_solution(name: &str) -> bool {
    words(name).iter().any(|word| SOLUTION.contains(&word.as_str()))
}

pub fn is_auxiliary(name: &str) -> bool {
    mentions(name, &AUXILIARY)
}

pub fn is_real_part(name: &str) -> bool {
    mentions(name, &["re", "real"])
}

pub fn is_imaginary_part(name: &str) -> bool {
    mentions(name, &["im", "imag", "imaginary"])
}

/// What the imaginary part may be called, if this is the name of a real part: `Ui` for `Ur`, `Im(u)` for `Re(u)`.
pub fn imaginary_partners(name: &str) -> Vec<String> {
    let capitalised = |mark: &str| mark[..1].to_uppercase() + &mark[1..];
    let spellings = PART_MARKS.into_iter().flat_map(|(re, im)| {
        [(re.into(), im.into()), (capitalised(re), capitalised(im)), (re.to_uppercase(), im.to_uppercase())]
    });
    let mut partners = Vec::new();
    for (re, im) in spellings {
        let places = name.match_indices::<&str>(&re).map(|(at, _)| at);
        partners.extend(places.map(|at| format!("{}{im}{}", &name[..at], &name[at + re.len()..])));
    }
    partners
}

/// The name of an axis without its unit, such as "x" for "X (mm)". `m0` and `x_re` name no axis.
pub fn axis_word(name: &str) -> String {
    let is_other =
        name.contains(|c: char| c.is_ascii_digit()) || is_real_part(name) || is_imaginary_part(name);
    words(name).into_iter().next().filter(|_| !is_other).unwrap_or_default()
}

pub fn is_time(name: &str) -> bool {
    TIME.contains(&axis_word(name).as_str())
}

/// Whether a number after this text is a time, as in `u_t`.
pub fn ends_in_time(text: &str) -> bool {
    words(text).last().is_some_and(|word| ["t", "time"].contains(&word.as_str()))
}

pub fn is_along_y(name: &str) -> bool {
    SPACE.iter().any(|(_, y)| *y == axis_word(name))
}

/// Whether the name is that of an index or a coordinate.
pub fn is_axis(name: &str) -> bool {
    let word = axis_word(name);
    is_time(name) || is_along_y(name) || word == "i" || SPACE.iter().any(|(x, _)| *x == word)
}

/// The places of x and y among the names, if both are there.
pub fn space_axes(names: &[String]) -> Option<[usize; 2]> {
    let place = |word: &str| names.iter().position(|name| axis_word(name) == word);
    SPACE.iter().find_map(|(x, y)| Some([place(x)?, place(y)?]))
}

/// The numbers in a name, and the text around them: `u_`, `3` and `.npy` for `u_3.npy`. A number takes the + or the
/// hyphen before it, which may or may not be a sign.
pub fn split_numbers(name: &str) -> (Vec<&str>, Vec<&str>) {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let (mut texts, mut numbers, mut rest) = (Vec::new(), Vec::new(), name);
    while let Some(first) = rest.find(|c: char| c.is_ascii_digit()) {
        let (mut before, mut end) = (&rest[..first], first + digits(&rest[first..]));
        // Fortran writes 0.5 as .5.
        match before.strip_suffix('.').filter(|text| text.ends_with(['_', '=', '-'])) {
            Some(text) => before = text,
            None => {
                end += rest[end..]
                    .strip_prefix('.')
                    .map(digits)
                    .filter(|places| *places > 0)
                    .map_or(0, |places| 1 + places)
            }
        }
        let exponent = match rest.as_bytes()[end..] {
            [b'e' | b'E' | b'd' | b'D', b'+' | b'-', b'0'..=b'9', ..] => 2 + digits(&rest[end + 2..]),
            [b'e' | b'E', b'0'..=b'9', ..] => 1 + digits(&rest[end + 1..]),
            _ => 0,
        };
        let before = before.strip_suffix(['-', '+']).unwrap_or(before);
        texts.push(before);
        numbers.push(&rest[before.len()..end + exponent]);
        rest = &rest[end + exponent..];
    }
    texts.push(rest);
    (texts, numbers)
}
