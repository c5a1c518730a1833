//! QuickXplain (Junker, AAAI 2004).

/// A subset of `items`, in their order, that is `enough` and from which no item can be left out.
///
/// All the items together must be enough, and adding items must never spoil that.
pub fn minimal_subset<T: Copy>(items: &[T], mut enough: impl FnMut(&[T]) -> bool) -> Vec<T> {
    if items.is_empty() || enough(&[]) {
        return Vec::new();
    }
    needed(&mut Vec::new(), items, &mut enough)
}

/// The items that `given`, which is not enough, needs.
fn needed<T: Copy>(given: &mut Vec<T>, items: &[T], enough: &mut impl FnMut(&[T]) -> bool) -> Vec<T> {
    if items.len() == 1 {
        return items.to_vec();
    }
    let (front, back) = items.split_at(items.len() / 2);
    let mut needed_beside = |extra: &[T], items: &[T]| {
        let before = given.len();
        given.extend(extra);
        let found =
            if !extra.is_empty() && enough(given) { Vec::new() } else { needed(given, items, enough) };
        given.truncate(before);
        found
    };
    let from_back = needed_beside(front, back);
    let from_front = needed_beside(&from_back, front);
    [from_front, from_back].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_every_hidden_subset() {
        let items: Vec<u32> = (0..7).collect();
        for mask in 0..1 << 7 {
            let hidden: Vec<u32> = items.iter().copied().filter(|item| mask >> item & 1 == 1).collect();
            assert_eq!(minimal_subset(&items, |some| hidden.iter().all(|item| some.contains(item))), hidden);
        }
    }
}
