//! A sort of which only the first few are read, as for the top k, keeps only those.

use arr_analysis::Range;
use arr_dialect::{Extract, Settings, SortKeys};
use arr_ir::{Builder, Op, Value};

pub fn shorten(root: Op, settings: &Settings) {
    for sort in root.find_all(|op| SortKeys::of(op).filter(|sort| sort.first().is_none())) {
        let users = sort.results().into_iter().flat_map(Value::users);
        let reads: Option<Vec<_>> =
            users.map(|user| Extract::of(user).filter(|read| read.in_bounds())).collect();
        let end = |read: &Extract| read.indices().last().map(|&index| Range::of(index).high + 1);
        let length = sort.operand(0).ty().shape().pop().flatten().unwrap_or(i32::MAX.into());
        // Beyond half of a row, sorting all of it on all threads is quicker.
        let Some(first) = reads.iter().flatten().filter_map(end).max().filter(|&it| 2 * it <= length.into())
        else {
            continue;
        };
        settings.remark(*sort, format_args!("only the first {first} of each row are sorted"));
        sort.replace_with(
            &SortKeys::build(Builder::before(*sort), &sort.operands(), Some(first.max(0) as i64)).results(),
        );
    }
}
