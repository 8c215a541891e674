//! Transposes between records in memory order and one vector for each field, by shuffles of two vectors.
//!
//! An even number of fields is halved at each step, and the fields share those steps.

use arr_ir::{Builder, Element, Value};

const BLOCK_BYTES: usize = 16;

/// A vector whose lanes are the elements at `positions` of the concatenation of `parts`.
fn collect(b: Builder, parts: &[Value], positions: &[usize]) -> Value {
    let width = parts[0].width();
    let mut sources: Vec<_> = positions.iter().map(|position| position / width).collect();
    sources.sort_unstable();
    sources.dedup();
    // Where each lane's element is in what has been collected so far.
    let from = |source: usize, position: usize| (position / width == source).then_some(position % width);
    let mut found: Vec<_> = positions.iter().map(|&position| from(sources[0], position)).collect();
    let mut collected = parts[sources[0]];
    for &source in &sources[sources.len().min(2) - 1..] {
        let picks: Vec<_> = found
            .iter()
            .zip(positions)
            .map(|(lane, &position)| lane.or(from(source, position).map(|lane| width + lane)))
            .collect();
        collected = b.shuffle(collected, parts[source], picks.iter().copied());
        found = picks.iter().enumerate().map(|(lane, pick)| pick.map(|_| lane)).collect();
    }
    collected
}

/// One field of the records that fill `parts`, of which there are as many as a record has fields.
pub fn field(b: Builder, parts: Vec<Value>, field: usize) -> Value {
    let (count, width) = (parts.len(), parts[0].width());
    let every = |step: usize| (0..width).map(|lane| lane * step + field % step).collect::<Vec<_>>();
    match count {
        1 => parts[0],
        _ if count % 2 == 0 => {
            self::field(b, parts.chunks(2).map(|pair| collect(b, pair, &every(2))).collect(), field / 2)
        }
        _ => collect(b, &parts, &every(count)),
    }
}

/// The records of `fields`, in memory order.
pub fn interleave(b: Builder, fields: &[Value]) -> Vec<Value> {
    let (count, width) = (fields.len(), fields[0].width());
    if count > 2 && count % 2 == 0 {
        let [even, odd] = [0, 1]
            .map(|first| interleave(b, &fields[first..].iter().copied().step_by(2).collect::<Vec<_>>()));
        return even.into_iter().zip(odd).flat_map(|(even, odd)| interleave(b, &[even, odd])).collect();
    }
    let position = |element: usize| element % count * width + element / count;
    (0..count)
        .map(|part| collect(b, fields, &(part * width..(part + 1) * width).map(position).collect::<Vec<_>>()))
        .collect()
}

/// One vector of all the lanes of `parts`, whose number is a power of two.
pub fn concatenate(b: Builder, mut parts: Vec<Value>) -> Value {
    while parts.len() > 1 {
        let join = |pair: &[Value]| b.shuffle(pair[0], pair[1], (0..2 * pair[0].width()).map(Some));
        parts = parts.chunks(2).map(join).collect();
    }
    parts[0]
}

/// The columns of the square whose rows are `vectors`. Shuffles within 128 bits are the cheap ones, so each such block is
/// transposed first, and then the blocks themselves.
pub fn transpose(b: Builder, vectors: &[Value]) -> Vec<Value> {
    let (side, bytes) = (vectors.len(), vectors[0].ty().element().map_or(8, Element::bytes));
    let block = (BLOCK_BYTES / bytes).min(side);
    let groups: Vec<_> = vectors.chunks(block).map(|rows| transpose_units(b, rows, 1)).collect();
    let across =
        |row: usize| transpose_units(b, &groups.iter().map(|group| group[row]).collect::<Vec<_>>(), block);
    let columns: Vec<_> = (0..block).map(across).collect();
    (0..side).map(|column| columns[column % block][column / block]).collect()
}

/// Transposes each square of `rows` whose entries are runs of `unit` lanes, by perfect shuffles.
fn transpose_units(b: Builder, rows: &[Value], unit: usize) -> Vec<Value> {
    let (count, width) = (rows.len(), rows[0].width());
    let zip = |pair: [Value; 2], half: usize| {
        let source = |lane: usize| {
            let (square, entry) = (lane - lane % (count * unit), lane / unit % count);
            Some(entry % 2 * width + square + (half * count / 2 + entry / 2) * unit + lane % unit)
        };
        b.shuffle(pair[0], pair[1], (0..width).map(source))
    };
    (0..count.ilog2()).fold(rows.to_vec(), |rows, _| {
        (0..count).map(|row| zip([rows[row / 2], rows[row / 2 + count / 2]], row % 2)).collect()
    })
}
