//! An array invariant's bars, as tables: a hand-out has no package for drawing.

use super::line;
use super::mathematics::Setter;
use crate::prelude::*;
use crate::report::{Bar, Region};

/// The part of the line, in thousandths, that a bar's regions share.
const BAR_WIDTH: i32 = 740;

pub(super) fn bar(bar: &Bar, places: &[i32], setter: &Setter) -> String {
    let mut stops = distinct(places.iter().copied());
    stops.arrange();
    let regions = bar.regions_at(places);
    let labels = |region: &Region| {
        let labels = region.labels.iter().map(|it| line(&it.into(), setter));
        Vec::from_iter(labels).join("\\par ")
    };
    let indices = |stop: i32, is_after: bool| {
        let cuts = bar.cuts.iter().zip(places);
        let cuts = cuts.filter(|(cut, place)| **place == stop && cut.is_after == is_after);
        Vec::from_iter(cuts.map(|(cut, _)| setter.formula(&cut.index, &[])))
    };
    let small = |indices: Vec<String>| format!("{{\\small${}{{}}$}}", indices.join(", "));
    let (mut weights, mut heads, mut cells) = (Vec::new(), String::new(), String::new());
    for (&from, &to) in stops.iter().zip(&stops[1..]) {
        let inside = regions.iter().filter(|it| (it.0, it.1) == (from, to));
        let inside = Vec::from_iter(inside.map(|it| labels(it.2))).join("\\par ");
        let is_unknown = !regions.iter().any(|it| it.0 <= from && to <= it.1);
        let (mut left, mut right) = (indices(from, false), indices(to, true));
        if to - from == 1 {
            left = distinct(left.into_iter().chain(right.drain(..)));
        }
        weights.push((to - from).max(if inside.is_empty() { 1 } else { 3 }) + 1);
        heads += &format!(" & \\indices{{{}\\hfill{}}}", small(left), small(right));
        cells += &format!(" & {}", if is_unknown { "?" } else { &inside });
    }
    let total: i32 = weights.iter().sum();
    let columns = weights.iter().map(|weight| {
        let width = BAR_WIDTH * weight / total;
        format!(">{{\\centering\\arraybackslash}}m{{0.{width:03}\\linewidth}}|")
    });
    let (first, last) = (stops[0], stops[stops.len() - 1]);
    let rule = format!("\\cline{{2-{}}}", stops.len().max(2));
    let mut text = format!(
        "{{\\tabcolsep=2pt\\begin{{tabular}}{{>{{\\raggedleft}}m{{0.1\\linewidth}}|{}l}}\n\
         \\indices{{\\hfill{}}}{heads} & {}\\\\{rule}\n\
         \\rule[-1.4ex]{{0pt}}{{4ex}}${}$~{cells} & \\\\{rule}\n",
        String::from_iter(columns),
        small(indices(first, true)),
        small(indices(last, false)),
        setter.formula(&bar.array, &[]),
    );
    // A region that has cuts inside it hangs below the bar, under a brace.
    for (from, to, region) in regions {
        let before = stops.iter().filter(|stop| **stop <= from).count();
        let across = stops.iter().filter(|stop| **stop <= to).count() - before;
        for content in [
            "\\upbracefill".into(),
            labels(region).replace("\\par ", "; "),
        ] {
            if across > 1 {
                text += &format!(
                    "\\multicolumn{{{before}}}{{c}}{{}} & \\multicolumn{{{across}}}{{c}}{{{content}}}\\\\\n"
                );
            }
        }
    }
    text + "\\end{tabular}\\par}\\smallskip\n"
}
