//! The editors' grammars know every keyword of the lexer.

#[test]
fn no_keyword_is_missing_from_a_grammar() {
    let tokens = include_str!("../../src/language/syntax/token.rs").split("#[token(\"").skip(1);
    let keywords: Vec<_> =
        tokens.filter_map(|rest| rest.split('"').next()).filter(|word| word.starts_with(char::is_alphabetic)).collect();
    assert!(keywords.len() >= 19);
    // Each grammar, and what marks its lines that list keywords.
    for (file, mark) in [
        ("vscode/syntaxes/mra.tmLanguage.json", "\"match\""),
        ("tree-sitter-mra/grammar.js", "\""),
        ("tree-sitter-mra/queries/highlights.scm", "@keyword"),
        ("neovim/syntax/mra.vim", "syntax keyword"),
    ] {
        let grammar = std::fs::read_to_string(format!("{}/editors/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let lines = grammar.lines().filter(|line| line.contains(mark));
        let words: Vec<_> =
            lines.flat_map(|line| line.split(|letter: char| !letter.is_alphanumeric() && letter != '_')).collect();
        for keyword in &keywords {
            assert!(words.contains(keyword), "`{keyword}` is missing from {file}");
        }
    }
}
