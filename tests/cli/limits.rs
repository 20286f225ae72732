//! Huge and hostile input gets an answer or a refusal.

use crate::harness::run;

fn chain(length: usize, link: impl Fn(usize) -> String) -> String {
    (1..length).map(link).collect()
}

#[test]
fn past_a_limit_the_spec_is_refused() {
    let deep = |open: &str, close: &str| format!("const c = {}1{};", open.repeat(200_000), close.repeat(200_000));
    for (spec, reason) in [
        (deep("(", ")"), "nested more than 100 deep"),
        (deep("-", ""), "nested more than 100 deep"),
        (deep("", "[0]"), "nested more than 100 deep"),
        (chain(200, |link| format!("const c{link} = [c{}];", link - 1)) + "const c0 = 0;", "nested more than 100 deep"),
        ("agent w[4_000_000_000];".into(), "more than 1000000 pools, agents and goals"),
        ("agent w[4_000_000_000, 0];".into(), "expanding the spec takes more than"),
        ("pool p price 9223372036854775807;".into(), "a price may be at most"),
        ("pool p size 1000 price 1_000_000_000_000_000_000;".into(), "everything on offer costs more"),
        ("pool p; goal g needs p by 1_000_000_001;".into(), "a deadline may be at most"),
        ("pool p; goal g[i in 0..5] needs p every [991, 997, 1009, 1013, 1019][i];".into(), "the cycle is longer"),
        ("pool p; goal g needs p every 2; goal h needs p every 999_999_998;".into(), "more than 1000000 pools"),
        ("pool p; goal g[i in 0..20_000] needs p by 9 after g[0..i];".into(), "expanding the spec takes more than"),
        (format!("pool {};", "x".repeat(300)), "longer than 256 bytes"),
        (" ".repeat(33 << 20), "larger than 32 MiB"),
    ] {
        run("check", spec).complains(1, "E022").complains(1, reason);
    }
}

#[test]
fn long_chains_are_not_deep() {
    run("emit model", format!("pool p size 1{};", " + 1".repeat(499_999))).exits(0).output_has("size 500000;");
    let constants = chain(50_000, |link| format!("const c{} = c{link} + 1;", link - 1));
    run("emit model", constants + "const c49999 = 1; pool p size c0;").exits(0).output_has("size 50000;");
    let goals = "pool p; agent a; goal g[i in 0..50_000] needs p by 49_999 after g[i + 1..min(i + 2, 50_000)];";
    run("check", goals).complains(0, "goal `g[0]` cannot be met: it is 1 step late");
}

#[test]
fn junk_is_refused() {
    run("check", "pool ;\n".repeat(300_000)).complains(1, "not shown");
    run("check", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0\x3e").complains(1, "a binary file");
}
