//! minijinja's filters whose result, or work, is a product of their arguments. Each is refused before it begins.

use std::sync::LazyLock;

use minijinja::value::{Rest, ValueKind, ValueOrKwargs};
use minijinja::{Environment, Error, State, UndefinedBehavior, Value, filters};

use super::size::{DEEPEST, Size};
use super::{budget, refusal};
use crate::message::Message;

/// The most that a filter can come to, from its input and its other arguments.
type Estimate = fn(&Value, &[Value]) -> Result<Size, Message>;

/// It has the filters that ours take the place of, some of which minijinja does not export.
static PLAIN: LazyLock<Environment<'static>> = LazyLock::new(|| {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment
});

pub fn add_to(environment: &mut Environment<'static>) {
    let plain: [(&str, Estimate); 7] = [
        ("join", once_for_each_item),
        ("replace", replaced),
        ("indent", indented),
        ("tojson", as_json),
        ("format", formatted),
        ("batch", padded),
        ("slice", padded),
    ];
    for (name, estimate) in plain {
        environment.add_filter(name, move |arguments: Rest<ValueOrKwargs>| {
            let arguments = afforded(arguments, estimate)?;
            let result = PLAIN.empty_state().apply_filter(name, &arguments)?;
            // `map` may call it many times.
            Size::of(&result).and_then(budget::spend).map_err(refusal)?;
            Ok(result)
        });
    }
    // These call other filters and tests by name, which must be ours.
    let calling = [
        ("map", Value::from_function(filters::map)),
        ("select", Value::from_function(filters::select)),
        ("reject", Value::from_function(filters::reject)),
        ("selectattr", Value::from_function(filters::selectattr)),
        ("rejectattr", Value::from_function(filters::rejectattr)),
    ];
    for (name, filter) in calling {
        environment.add_filter(name, move |state: &mut State<'_, '_>, arguments: Rest<ValueOrKwargs>| {
            filter.call(state, &afforded(arguments, once_for_each_item)?)
        });
    }
}

fn afforded(arguments: Rest<ValueOrKwargs>, estimate: Estimate) -> Result<Vec<Value>, Error> {
    let arguments = arguments.into_values();
    if let Some((input, others)) = arguments.split_first() {
        estimate(input, others).and_then(budget::afford).map_err(refusal)?;
    }
    Ok(arguments)
}

/// Its bytes and items.
fn length(value: &Value) -> Result<usize, Message> {
    Size::of(value).map(|size| size.items + size.text)
}

fn total_length(values: &[Value]) -> Result<usize, Message> {
    values.iter().map(length).sum()
}

/// The largest whole number among arguments, named ones too.
fn largest_number(arguments: &[Value]) -> usize {
    let number = |value: Value| usize::try_from(value).unwrap_or_default();
    let largest_in = |argument: &Value| match argument.as_object().filter(|_| argument.kind() == ValueKind::Map) {
        Some(named) => named.try_iter_pairs().into_iter().flatten().map(|(_, value)| number(value)).max(),
        None => Some(number(argument.clone())),
    };
    arguments.iter().filter_map(largest_in).max().unwrap_or_default()
}

fn once_for_each_item(input: &Value, others: &[Value]) -> Result<Size, Message> {
    let items = input.len().unwrap_or_else(|| input.try_iter().into_iter().flatten().count());
    Ok(Size::of_text(items.saturating_mul(total_length(others)?)))
}

fn replaced(input: &Value, others: &[Value]) -> Result<Size, Message> {
    let matches = match (input.as_str(), others.first().and_then(Value::as_str)) {
        (Some(text), Some(old)) => text.matches(old).count(),
        _ => input.to_string().len() + 1,
    };
    Ok(Size::of_text(matches.saturating_mul(total_length(others.get(1..).unwrap_or_default())?)))
}

fn indented(input: &Value, others: &[Value]) -> Result<Size, Message> {
    let lines = input.to_string().split('\n').count();
    Ok(Size::of_text(lines.saturating_mul(largest_number(others))))
}

/// Each item has up to two lines, indented once for each level.
fn as_json(input: &Value, others: &[Value]) -> Result<Size, Message> {
    let items = Size::of(input)?.items;
    Ok(Size::of_text((2 * items * items.min(DEEPEST)).saturating_mul(largest_number(others))))
}

/// Each `%` may have a width and a precision, and may name any argument.
fn formatted(input: &Value, others: &[Value]) -> Result<Size, Message> {
    let arguments = total_length(others)?;
    let mut bytes = 0_usize;
    for field in input.as_str().unwrap_or_default().split('%').skip(1) {
        let options = field.strip_prefix('(').and_then(|named| named.split_once(')')).unwrap_or(("", field)).1;
        let options = options.split(char::is_alphabetic).next().unwrap_or_default();
        let numbers = options.split(|letter: char| !letter.is_ascii_digit()).filter_map(|digits| digits.parse().ok());
        bytes = numbers.fold(bytes.saturating_add(arguments), usize::saturating_add);
    }
    Ok(Size::of_text(bytes))
}

fn padded(_: &Value, others: &[Value]) -> Result<Size, Message> {
    let count = others.first().and_then(|count| usize::try_from(count.clone()).ok());
    // Each may be a list of its own.
    Ok(Size::of_items(count.unwrap_or_default().saturating_mul(4)))
}
