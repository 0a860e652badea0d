//! Whether a declaration says where each of its parts ends.

use super::parts::{Content, Extent, Part, Repeat, lengths_of};
use super::resolve::refuse;
use crate::message::message;
use crate::yaml::FileError;

/// No frame is as long, and sums of such sizes cannot overflow.
const LARGEST: usize = 1 << 24;

fn of_list(parts: &[Part]) -> Extent {
    let is_unmeasured = |index: usize| parts[index].extent == Extent::Open && lengths_of(parts, index).next().is_none();
    if (0..parts.len()).any(is_unmeasured) {
        return Extent::Open;
    }
    let size = |part: &Part| match part.extent {
        Extent::Fixed(size) if !part.is_conditional() => Some(size),
        _ => None,
    };
    parts.iter().map(size).sum::<Option<usize>>().map_or(Extent::Varying, Extent::Fixed)
}

/// Whether some frames have this content without an open part.
fn may_end_by_itself(content: &Content) -> bool {
    let list_may = |parts: &[Part]| {
        parts.iter().enumerate().all(|(index, part)| {
            part.extent != Extent::Open
                || part.is_conditional()
                || lengths_of(parts, index).next().is_some()
                || (part.repeat.is_none() && may_end_by_itself(&part.content))
        })
    };
    match content {
        Content::Group(group) => list_may(&group.parts),
        _ => content.inline().into_iter().any(list_may),
    }
}

pub fn of(content: &Content, repeat: Option<Repeat>) -> Result<Extent, FileError> {
    let once = match (content, content.form()) {
        (_, Some(form)) if form.bits.is_some_and(|bits| !bits.is_first) => Extent::Fixed(0),
        (_, Some(form)) => form.size.map_or(Extent::Open, Extent::Fixed),
        (Content::Mark(mark), _) => Extent::Fixed(mark.len()),
        (Content::Group(group), _) => of_list(&group.parts),
        (Content::Inline(parts), _) => of_list(parts),
        _ if content.inline().into_iter().any(|parts| of_list(parts) == Extent::Open) => Extent::Open,
        _ => Extent::Varying,
    };
    let extent = match (repeat, once) {
        (None, _) => once,
        // An item that turns out open takes the rest, and so is the last.
        (Some(Repeat::ToEnd), Extent::Open) if may_end_by_itself(content) => Extent::Open,
        (Some(_), Extent::Open) => {
            return Err(FileError::new("nothing says where an item ends: give its open part a `size` or a length"));
        }
        (Some(Repeat::ToEnd), _) => Extent::Open,
        (Some(Repeat::Times(times)), Extent::Fixed(size)) => Extent::Fixed(size.saturating_mul(times)),
        (Some(_), _) => Extent::Varying,
    };
    refuse([(matches!(extent, Extent::Fixed(size) if size > LARGEST), "this part is longer than any frame")])?;
    Ok(extent)
}

/// Refuses the last of `parts` if it keeps an open part before it from knowing its end.
pub fn check_last(parts: &[Part]) -> Result<(), FileError> {
    let Some((last, earlier)) = parts.split_last() else { return Ok(()) };
    for (index, open) in earlier.iter().enumerate() {
        let is_measured = lengths_of(parts, index).any(|(_, length)| *length.counts.end() < earlier.len());
        if open.extent != Extent::Open || !open.goes_with(last) || is_measured {
            continue;
        }
        if let Some(when) = last.when.last().filter(|_| last.depends_on.is_some_and(|place| place >= index)) {
            return Err(cannot_ask(when.field));
        }
        refuse([
            (matches!(last.content, Content::Length(_)), "a length comes before any part without a size"),
            (
                !matches!(last.extent, Extent::Fixed(_)) && open.when.is_empty(),
                "an earlier part takes all the rest already: give one of the two a `size`, or a length",
            ),
        ])?;
    }
    Ok(())
}

pub fn cannot_ask(field: &str) -> FileError {
    FileError::new(message!("this part cannot ask for `{field}`", field))
        .help("it takes whole-number fields that come earlier, and before any part that takes the rest")
}
