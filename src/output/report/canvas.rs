//! An SVG picture with lanes down its side and time along its top. Time `t` is the cell from `t` to `t + 1`.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::markup::escape;
use crate::model::{Model, Time, TimeUnit, Timing};

const STYLE: &str = include_str!("chart.css");
const PLOT_WIDTH: f64 = 1000.0;
const WIDEST_CELL: f64 = 64.0;
/// Wide enough for the key.
const LEAST_WIDTH: f64 = 560.0;
const LONGEST_LABEL: usize = 28;
pub(super) const LETTER: f64 = 6.8;
pub(super) const MARGIN: f64 = 12.0;

pub(super) struct Canvas {
    body: String,
    left: f64,
    cell: f64,
    /// The last time shown.
    pub last: Time,
    /// Where the next thing goes.
    pub top: f64,
    width: f64,
    timing: Timing,
}

impl Canvas {
    pub fn new(model: &Model, finish: Time) -> Self {
        let pools = model.pools.iter().map(|pool| pool.name.width() + 4);
        let pools = pools.map(|width| if model.timing.is_instant() { width + 4 } else { width });
        let longest = pools.chain(model.agents.iter().map(|agent| agent.name.width())).max().unwrap_or(0);
        let left = 2.0 * MARGIN + LETTER * longest.clamp(6, LONGEST_LABEL) as f64;
        let horizon = model.cycle.unwrap_or(model.last_deadline()).max(finish);
        // A far deadline would squeeze the schedule into a corner. An instant goal has no cell at its end.
        let last = (horizon.min(2 * finish + 10) - Time::from(model.timing.is_instant())).max(0);
        let cell = WIDEST_CELL.min(PLOT_WIDTH / (last + 1) as f64);
        let width = LEAST_WIDTH.max(left + cell * (last + 1) as f64 + 2.0 * MARGIN);
        Self { body: String::new(), left, cell, last, top: MARGIN, width, timing: model.timing }
    }

    /// The left edge of the cell of `time`.
    pub fn x(&self, time: Time) -> f64 {
        self.left + self.cell * time.min(self.last + 1) as f64
    }

    pub fn add(&mut self, element: std::fmt::Arguments) {
        _ = writeln!(self.body, "{element}");
    }

    /// A line of text across the picture.
    pub fn line(&mut self, class: &str, text: &str) {
        let y = self.top + 13.0;
        self.add(format_args!(r#"<text class="{class}" x="{MARGIN}" y="{y}">{}</text>"#, escape(text)));
        self.width = self.width.max(2.0 * MARGIN + LETTER * text.width() as f64);
        self.top += 20.0;
    }

    /// The numbers of the times, with a title for the lanes below.
    pub fn axis(&mut self, title: &str) {
        let room = LETTER * (self.timing.clock(self.last.max(1)).len() + 1) as f64 + 4.0;
        let stride = self.strides().find(|&stride| stride as f64 * self.cell >= room).unwrap_or(Time::MAX);
        // A stepwise time is a cell, and an instant time is the line between two.
        let (offset, end) = if self.timing.is_instant() { (0.0, self.last + 1) } else { (self.cell / 2.0, self.last) };
        self.top += 8.0;
        for time in (0..=end).step_by(stride as usize) {
            let (x, y, label) = (self.x(time) + offset, self.top + 13.0, self.timing.clock(time));
            self.add(format_args!(r#"<text class="faint" x="{x:.1}" y="{y}" text-anchor="middle">{label}</text>"#));
            let (x, y) = (self.x(time), self.top + 14.0);
            self.add(format_args!(r#"<path class="rule" d="M{x:.1} {y}v6"/>"#));
        }
        self.line("heading", title);
    }

    /// Round distances between the numbers on the axis, in ascending order.
    fn strides(&self) -> impl Iterator<Item = Time> {
        const ON_A_CLOCK: [Time; 16] =
            [1, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1_800, 3_600, 7_200, 10_800, 21_600, 43_200];
        let step = self.timing.unit().map(TimeUnit::seconds);
        let within_a_day = ON_A_CLOCK
            .into_iter()
            .filter_map(move |seconds| step.filter(|step| seconds % step == 0).map(|step| seconds / step));
        let day = step.map_or(1, |step| TimeUnit::Days.seconds() / step);
        within_a_day.chain(
            (0..17)
                .flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power)))
                .map(move |days| days.saturating_mul(day)),
        )
    }

    /// Begins a lane, and returns its top.
    pub fn lane(&mut self, label: &str, height: f64) -> f64 {
        let top = self.top;
        let shown = match label.char_indices().nth(LONGEST_LABEL) {
            Some((cut, _)) => format!("{}…", escape(&label[..cut])) + &format!("<title>{}</title>", escape(label)),
            None => escape(label),
        };
        let (y, right) = (top + height / 2.0 + 4.0, self.x(self.last + 1));
        self.add(format_args!(
            r#"<path class="rule" d="M{MARGIN} {top}H{right:.1}"/><text x="{MARGIN}" y="{y}">{shown}</text>"#
        ));
        self.top += height;
        top
    }

    /// A box over the times `first..=last`, with `tip` shown on hover.
    pub fn bar(&mut self, class: &str, (first, last): (Time, Time), top: f64, height: f64, tip: &str) {
        if first <= last.min(self.last) {
            let (x, width) = (self.x(first), (self.x(last + 1) - self.x(first)).max(1.0));
            let tip = if tip.is_empty() { String::new() } else { format!("<title>{}</title>", escape(tip)) };
            self.add(format_args!(
                r#"<rect class="{class}" x="{x:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}">{tip}</rect>"#
            ));
        }
    }

    pub fn finish(self, description: &str) -> String {
        let (width, height) = (self.width.ceil(), self.top + MARGIN);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"chart\" role=\"img\" aria-label=\"{}\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n<style>\n{STYLE}</style>\n\
             <rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n{}</svg>\n",
            escape(description),
            self.body
        )
    }
}
