//! The report as one page, which needs no network and no script.

use super::canvas::Canvas;
use super::chart::too_large;
use super::markup::escape;
use super::sections::{Section, details, summary};
use super::text::verdict;
use super::{gantt, jobs};
use crate::model::{Model, Schedule};
use crate::solver::search::Solution;

const STYLE: &str = include_str!("page.css");

pub(super) fn html(name: &str, model: &Model, solution: &Solution) -> String {
    let (name, verdict) = (escape(name), escape(&verdict(model, solution)));
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{name}: {verdict}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<p>{name}</p>\n<h1>{verdict}</h1>\n"
    );
    page.extend(solution.notes.iter().chain(&too_large(model)).map(|note| format!("<p>Note: {}</p>\n", escape(note))));
    page.extend(summary(model, solution).iter().map(table));
    if let Some(best) = solution.best.as_ref().filter(|_| !model.goals.is_empty() && too_large(model).is_none()) {
        let (mut chart, mut usage) = (Canvas::new(model, best.finish), Canvas::new(model, best.finish));
        match (&best.schedule, model.stepwise()) {
            (Schedule::Stepwise(schedule), Some(model)) => {
                gantt::draw(&mut chart, &model, schedule);
                gantt::draw_use(&mut usage, &model, schedule, &best.bill);
            }
            _ => {
                jobs::draw(&mut chart, model, best);
                jobs::draw_load(&mut usage, model, best);
            }
        }
        for (title, canvas) in [("Schedule", chart), ("Units held over time", usage)] {
            page += &format!("<h2>{title}</h2>\n<figure>\n{}</figure>\n", canvas.finish(title));
        }
    }
    page.extend(details(model, solution).iter().map(table));
    page + "</body>\n</html>\n"
}

fn table(section: &Section) -> String {
    let mut html = format!("<h2>{}</h2>\n<table>\n", escape(&section.title));
    for (index, row) in section.rows.iter().enumerate() {
        let tag = if section.has_header && index == 0 { "th" } else { "td" };
        let cell = |(cell, align): (&String, char)| {
            format!("<{tag}{}>{}</{tag}>", if align == '>' { " class=\"number\"" } else { "" }, escape(cell))
        };
        html += &format!("<tr>{}</tr>\n", row.iter().zip(section.alignment.chars()).map(cell).collect::<String>());
    }
    html + "</table>\n"
}
