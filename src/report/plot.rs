//! Panels as SVG. No font is needed to draw them.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::colors::colormaps::ViridisRGB;

use crate::error::Error;
use crate::figure::{Axis, Mark, Panel, Series};
use crate::number::Matrix;

const SIZE: (u32, u32) = (440, 340);
const FONT: (&str, u32) = ("sans-serif", 16);
const TITLE_FONT: (&str, u32) = ("sans-serif", 19);
/// Okabe and Ito's colours, which stay apart under colour blindness.
const COLOURS: [RGBColor; 3] = [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115)];
const GREY: RGBColor = RGBColor(110, 110, 110);
const GRID: RGBColor = RGBColor(228, 228, 228);
/// The most cells along a side of a heat map. A finer grid shows the largest value of each block.
const CELLS: usize = 64;
/// A linear axis of values reaches at least this share above and below their middle.
const LEAST_SPREAD: f64 = 0.03;
/// The ticks of an axis cannot be placed beyond this size, or below its reciprocal.
const FARTHEST: f64 = 1e300;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn std::error::Error>>;

pub fn svg(panel: &Panel) -> Result<String, Error> {
    let mut text = String::new();
    draw(&SVGBackend::with_string(&mut text, SIZE).into_drawing_area(), panel)
        .map_err(|cause| Error::input("plot", cause))?;
    Ok(text)
}

fn draw(area: &Area, panel: &Panel) -> Drawn {
    area.fill(&WHITE)?;
    match panel {
        Panel::Chart { title, x, y, series } => chart(&area.titled(title, TITLE_FONT)?, *x, *y, series)?,
        Panel::Heat { title, values } => heat(&area.titled(title, TITLE_FONT)?, values)?,
    }
    Ok(area.present()?)
}

/// Three significant digits at most.
fn tick(value: f64) -> String {
    let rounded: f64 = format!("{value:.2e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-2..1e5).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

/// An axis with its range. A logarithmic one is drawn as a linear one in the exponent.
struct Scale {
    axis: Axis,
    range: std::ops::Range<f64>,
}

impl Axis {
    fn place(self, value: f64) -> f64 {
        match self {
            Self::Linear(_) => value,
            Self::Log(_) => libm::log10(value),
        }
    }

    fn name(self) -> &'static str {
        let (Self::Linear(name) | Self::Log(name)) = self;
        name
    }
}

impl Scale {
    fn new(axis: Axis, places: impl Iterator<Item = f64>) -> Self {
        let (low, high) = places
            .map(|place| (place, place))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0.0, 1.0));
        let margin = if high > low { (high - low) / 25.0 } else { 1.0 };
        let range = match axis {
            Axis::Linear(_) => low - margin..high + margin,
            Axis::Log(_) => (low - margin).floor() - 1e-6..(high + margin).ceil() + 1e-6,
        };
        Self { axis, range }
    }

    /// The same for values. A narrower linear range would repeat its labels, and blow rounding up into a drift.
    fn of_values(axis: Axis, places: impl Iterator<Item = f64> + Clone) -> Self {
        let (low, high) =
            places.clone().fold((f64::MAX, f64::MIN), |(low, high), at| (low.min(at), high.max(at)));
        let middle = (matches!(axis, Axis::Linear(_)) && low <= high).then(|| low.midpoint(high));
        let ends = middle.into_iter().flat_map(|at| [at * (1.0 - LEAST_SPREAD), at * (1.0 + LEAST_SPREAD)]);
        Self::new(axis, places.chain(ends))
    }

    /// No more labels than whole exponents, so that each is a power of ten.
    fn labels(&self) -> usize {
        match self.axis {
            Axis::Linear(_) => 7,
            Axis::Log(_) => ((self.range.end - self.range.start) as usize + 1).min(8),
        }
    }

    fn label(&self, place: f64) -> String {
        match self.axis {
            Axis::Linear(_) => tick(place),
            Axis::Log(_) => format!("1e{}", place.round() as i64),
        }
    }

    /// From 0 at the start of the range to 1 at its end.
    fn share(&self, place: f64) -> f64 {
        (place - self.range.start) / (self.range.end - self.range.start)
    }
}

/// The corner that is farthest from every point, given as shares of the two ranges.
fn free_corner(points: &[(f64, f64)]) -> SeriesLabelPosition {
    use SeriesLabelPosition::{LowerLeft, LowerRight, UpperLeft, UpperRight};
    // A legend is about twice as wide as it is high.
    let room = |x: f64, y: f64| {
        points.iter().map(|p| (p.0 - x).abs().max(2.0 * (p.1 - y).abs())).fold(2.0, f64::min)
    };
    let corners = [
        (room(0.0, 0.0), LowerLeft),
        (room(1.0, 0.0), LowerRight),
        (room(1.0, 1.0), UpperRight),
        (room(0.0, 1.0), UpperLeft),
    ];
    corners.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map_or(UpperLeft, |corner| corner.1)
}

fn chart(area: &Area, x: Axis, y: Axis, series: &[Series]) -> Drawn {
    let place = |series: &Series| -> Vec<(f64, f64)> {
        series
            .points
            .iter()
            .map(|point| (x.place(point.0), y.place(point.1)))
            .filter(|at| {
                [at.0, at.1].iter().all(|at| *at == 0.0 || (1.0 / FARTHEST..FARTHEST).contains(&at.abs()))
            })
            .collect()
    };
    let all: Vec<(f64, f64)> = series.iter().flat_map(place).collect();
    let (x, y) = (Scale::new(x, all.iter().map(|at| at.0)), Scale::of_values(y, all.iter().map(|at| at.1)));
    let mut chart = ChartBuilder::on(area)
        .margin(8)
        .margin_right(18)
        .x_label_area_size(42)
        .y_label_area_size(62)
        .build_cartesian_2d(x.range.clone(), y.range.clone())?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(GRID)
        .label_style(FONT)
        .x_desc(x.axis.name())
        .y_desc(y.axis.name())
        .x_labels(x.labels())
        .y_labels(y.labels())
        .x_label_formatter(&|place| x.label(*place))
        .y_label_formatter(&|place| y.label(*place))
        .draw()?;
    let (guides, data): (Vec<&Series>, Vec<&Series>) =
        series.iter().partition(|series| series.mark == Mark::Guide);
    for guide in guides {
        let points = place(guide);
        chart.draw_series(DashedLineSeries::new(points.clone(), 6, 4, GREY.into()))?;
        if let [first, .., last] = points[..] {
            let label = Text::new(guide.label.clone(), (4, 4), FONT.into_font().color(&GREY));
            chart.draw_series([EmptyElement::at((
                0.8 * first.0 + 0.2 * last.0,
                0.8 * first.1 + 0.2 * last.1,
            )) + label])?;
        }
    }
    for (series, colour) in data.into_iter().zip(COLOURS.into_iter().cycle()) {
        let (points, fill) =
            (place(series), colour.mix(if series.mark == Mark::Region { 0.35 } else { 1.0 }).filled());
        if matches!(series.mark, Mark::Line | Mark::Joined) {
            chart.draw_series(LineSeries::new(points.clone(), colour.stroke_width(2)))?;
        }
        if series.mark == Mark::Region {
            chart.draw_series([Polygon::new(points.clone(), fill)])?;
        }
        let dots = points.into_iter().filter(|_| matches!(series.mark, Mark::Joined | Mark::Dots));
        chart.draw_series(dots.map(|at| Circle::new(at, 3, fill)))?.label(&series.label).legend(
            move |(left, middle)| Rectangle::new([(left, middle - 4), (left + 12, middle + 4)], fill),
        );
    }
    if series.iter().all(|series| series.label.is_empty()) {
        return Ok(());
    }
    let corner = free_corner(&all.iter().map(|at| (x.share(at.0), y.share(at.1))).collect::<Vec<_>>());
    let mut legend = chart.configure_series_labels();
    Ok(legend
        .position(corner)
        .legend_area_size(18)
        .label_font(FONT)
        .background_style(WHITE.mix(0.85))
        .draw()?)
}

fn heat(area: &Area, values: &Matrix<f64>) -> Drawn {
    let (side, block) = (values.side(), values.side().div_ceil(CELLS));
    let largest = values.entries().iter().copied().filter(|value| value.is_finite()).fold(0.0, f64::max);
    let top = if largest > 0.0 { largest } else { 1.0 };
    let colour = |share: f64| if share.is_finite() { ViridisRGB::get_color(share) } else { RED }.filled();
    let (map, bar) = area.split_horizontally(SIZE.0 - 100);
    let range = -0.5..side as f64 - 0.5;
    let mut chart = ChartBuilder::on(&map)
        .margin(8)
        .x_label_area_size(42)
        .y_label_area_size(50)
        .build_cartesian_2d(range.clone(), range)?;
    let labels = side.min(6);
    chart
        .configure_mesh()
        .disable_mesh()
        .label_style(FONT)
        .x_desc("node j, along x")
        .y_desc("node m, along y")
        .x_labels(labels)
        .y_labels(labels)
        .x_label_formatter(&|node| tick(node.abs()))
        .y_label_formatter(&|node| tick(node.abs()))
        .draw()?;
    let blocks = || (0..side).step_by(block).map(|start| start..(start + block).min(side));
    chart.draw_series(blocks().flat_map(|js| blocks().map(move |ms| (js.clone(), ms))).map(|(js, ms)| {
        let inside = js.clone().flat_map(|j| &values.row(j)[ms.clone()]).map(|value| value.abs());
        let corners = [(js.start, ms.start), (js.end, ms.end)].map(|(j, m)| (j as f64 - 0.5, m as f64 - 0.5));
        Rectangle::new(corners, colour(inside.max_by(f64::total_cmp).unwrap_or(0.0) / top))
    }))?;
    let mut key = ChartBuilder::on(&bar)
        .margin(8)
        .margin_bottom(50)
        .right_y_label_area_size(68)
        .build_cartesian_2d(0.0..1.0, 0.0..1.0)?;
    key.configure_mesh()
        .disable_mesh()
        .label_style(FONT)
        .y_labels(3)
        .y_label_formatter(&|share| tick(share * top))
        .draw()?;
    let share = |step: usize| step as f64 / CELLS as f64;
    key.draw_series(
        (0..CELLS)
            .map(|step| Rectangle::new([(0.0, share(step)), (1.0, share(step + 1))], colour(share(step)))),
    )?;
    Ok(())
}
