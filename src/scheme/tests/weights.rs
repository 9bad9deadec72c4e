//! The sequences of weights.

use rug::Rational;

use crate::scheme::{Choice, Start, Triple, Weights, split_mix};

#[test]
fn the_papers_weights_start_at_step_0() {
    assert_eq!(Weights::Paper.at(0, 53).to_string(), "(3/8, 1/8, 1/2)");
    assert_eq!(Weights::Paper.at(2, 53).to_string(), "(9/32, 7/32, 1/2)");
}

#[test]
fn the_papers_weights_round_as_the_true_ones_do() {
    for (n, bits) in (0..300).flat_map(|n| [(n, 53), (n, 256)]) {
        let (offset, Triple { alpha, beta, .. }) = (Rational::from(1) >> (n + 3), Weights::Paper.at(n, bits));
        let round = |value: Rational| rug::Float::with_val(bits, value);
        assert_eq!(round(alpha), round(Rational::from((1, 4)) + &offset));
        assert_eq!(round(beta), round(Rational::from((1, 4)) - offset));
    }
}

#[test]
fn weights_said_to_repeat_do() {
    let list = Weights::List((0..100).map(|n| Triple::in_proportion(n, 1, 1)).collect());
    for weights in [Weights::Paper, Weights::Constant(Triple::midpoint()), Weights::Random(1), list] {
        assert!((1..100).all(|n| !weights.repeats_at(n, 53) || weights.at(n, 53) == weights.at(n - 1, 53)));
    }
    assert!(Weights::Paper.repeats_at(62, 53) && !Weights::Paper.repeats_at(61, 53));
}

#[test]
fn random_weights_are_fixed_for_good() {
    // SplitMix64's published outputs for the seed 0.
    assert_eq!(
        [0, 1, 2].map(|index| split_mix(0, index)),
        [0xe220_a839_7b1d_cdaf, 0x6e78_9e6a_a1b9_65f4, 0x06c4_5d18_8009_454f]
    );
    let expected = Triple::in_proportion(0x7b1d_cdaf, 0xe220_a839 - 0x7b1d_cdaf, (1 << 32) - 0xe220_a839);
    assert_eq!(Weights::Random(0).at(0, 53), expected);
}

#[test]
fn a_choice_knows_its_name() {
    assert_eq!([Start::Taylor, Start::Given].map(Start::name), ["taylor", "given"]);
}
