//! What a clause's verdict covers, and what it does not.

use rstest::rstest;

use crate::support::Lab;

const SUITE: &str = "format: 1
suite: meter
protocol: modbus-rtu
simulator: modbus-rtu-slave
clauses: clauses.yaml
cases: [{id: a, clause: ['4.1', '4.2'], steps: [send: {fields: {address: 1, function: 7}}, expect: {}]}]
";

const CLAUSES: &str = "format: 1
standard: Manual
clauses:
  - {id: '4.1', summary: It answers.}
  - id: '4.2'
    summary: It answers, also in the cold.
    not_tested: [{requirement: Answers in the cold, requirement_zh: 低温响应, because: no chamber, because_zh: 没有温箱}]
";

#[rstest]
#[case("en", ["Answers in the cold", "no chamber"], "in part", "Clauses with requirements that no case tests")]
#[case("zh", ["低温响应", "没有温箱"], "部分测试", "部分要求没有测试用例的条款")]
fn an_untested_requirement_stands_beside_the_verdict_of_its_clause(
    #[case] language: &str,
    #[case] words: [&str; 2],
    #[case] mark: &str,
    #[case] on_first_page: &str,
) {
    let lab = Lab::new();
    lab.write("suite.yaml", SUITE);
    lab.write("clauses.yaml", CLAUSES);
    let listed = lab.run(&["list", "suite.yaml", "--clauses", "--lang", language]).stdout;
    assert!(words.iter().all(|word| listed.contains(word)), "{listed}");

    let ran = lab.run(&["run", "suite.yaml", "--json", "saved.json"]);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    lab.run(&["report", "saved.json", "--html", "report.html", "--lang", language]);
    let page = lab.read("report.html");
    let row = |heading: &str| page.split("<tr>").find(|row| row.contains(&format!("<th>{heading}</th>"))).unwrap();
    assert!(row("4.2").contains("badge pass") && row("4.2").contains(mark), "{}", row("4.2"));
    assert!(words.iter().all(|word| row("4.2").contains(word)), "{}", row("4.2"));
    assert!(!row("4.1").contains(mark), "{}", row("4.1"));
    assert!(row(on_first_page).contains(">4.2<"), "{}", row(on_first_page));
}
