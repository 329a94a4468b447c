//! Each use of the standard sort adds about 2 kB to the page's download. Short lists use this.

/// Sorts by a number, keeping ties in order. It takes quadratic time.
#[inline(never)]
pub fn sort_short<T>(items: &mut [T], key: impl Fn(&T) -> f64) {
    for end in 1..items.len() {
        let mut place = end;
        while place > 0 && key(&items[place - 1]) > key(&items[place]) {
            items.swap(place - 1, place);
            place -= 1;
        }
    }
}
