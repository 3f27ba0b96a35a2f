//! A bar chart of a table's ratios, as SVG.

use std::fmt::Write;

use crate::tables::Table;

const COLOURS: [&str; 2] = ["#1f6fb2", "#e08a1e"];
const LEFT: f64 = 190.0;
const WIDTH: f64 = 480.0;

pub fn draw(table: &Table, ratios: &[Vec<f64>]) -> String {
    let most = ratios.iter().flatten().fold(2.0, |most, ratio| ratio.max(most));
    let x = |ratio: f64| LEFT + WIDTH * ratio / most;
    let pitch = 11 * table.pairs.len() + 8;
    let height = 60 + pitch * ratios.len();
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='720' height='{height}' font-family='sans-serif' font-size='12'>\n\
         <rect width='720' height='{height}' fill='white'/>\n\
         <text x='10' y='20' font-size='14'>{}: speed as a multiple of quick-noise's</text>\n",
        table.title
    );
    for (index, (pair, colour)) in table.pairs.iter().zip(COLOURS).enumerate() {
        let ([ours, theirs], y) = (&pair.names, 14 + 14 * index);
        writeln!(svg, "<text x='470' y='{y}' fill='{colour}'>■ {ours} beside {theirs}</text>").unwrap();
    }
    for (row, (work, ratios)) in table.works.iter().zip(ratios).enumerate() {
        let top = 36 + pitch * row;
        writeln!(svg, "<text x='{}' y='{}' text-anchor='end'>{work}</text>", LEFT - 8.0, top + pitch / 2)
            .unwrap();
        for (index, (ratio, colour)) in ratios.iter().zip(COLOURS).enumerate() {
            let y = top + 11 * index;
            writeln!(
                svg,
                "<rect x='{LEFT}' y='{y}' width='{:.1}' height='10' fill='{colour}'/>",
                x(*ratio) - LEFT
            )
            .unwrap();
            writeln!(svg, "<text x='{:.1}' y='{}' font-size='10'>{ratio:.2}</text>", x(*ratio) + 4.0, y + 9)
                .unwrap();
        }
    }
    writeln!(svg, "<path d='M{:.1} 32V{}' stroke='black' stroke-dasharray='3'/>", x(1.0), height - 24)
        .unwrap();
    svg + &format!(
        "<text x='{:.1}' y='{}' text-anchor='middle'>quick-noise</text>\n</svg>\n",
        x(1.0),
        height - 10
    )
}
