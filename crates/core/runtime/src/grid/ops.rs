//! The dialect's communication ops, as compiled code calls them.
//!
//! Each takes its operands as lists of words, each list after its length, and all after theirs. It writes its results as
//! words too, an array as its block, its address and its extents, and returns whether it failed.
//!
//! # Safety
//!
//! Only compiled code may call them, as [`crate::abi`] says, with the lists that each op's comment names.

use std::ffi::c_char;
use std::slice;

use arr_distribution::{Distribution, Fetch, Grid, Mapping, Span};

use super::World;
use super::irregular::{Directory, is_everywhere};
use super::regular::Schedule;
use super::route::Routing;
use crate::abi::{self, items};
use crate::{Block, Context, Fault};

/// One op that is running.
struct Op<'a> {
    context: &'a mut Context,
    location: *const c_char,
    world: World,
    grid: Grid,
    /// The lists that have not been read.
    words: &'a [i64],
    results: Vec<i64>,
}

macro_rules! ops {
    ($($name:ident),*) => {$(
        pub(crate) unsafe extern "C" fn $name(context: &mut Context, location: *const c_char, words: *const i64, results: *mut i64) -> bool {
            // SAFETY: compiled code passes the op's lists, and room for its results.
            unsafe { run(context, location, words, results, |op| op.$name()) }
        }
    )*};
}

ops!(rank, share, owned, fetch, gather, scatter, all_gather, route, wait);

unsafe fn run(
    context: &mut Context,
    location: *const c_char,
    words: *const i64,
    results: *mut i64,
    body: fn(&mut Op) -> Option<()>,
) -> bool {
    let Some((world, grid)) = context.grid.clone() else {
        context.fault = Some(Fault::unlocated("expected a grid of processes to run on, but got none"));
        return true;
    };
    // SAFETY: the caller's promise.
    unsafe {
        let words = slice::from_raw_parts(words.add(1), *words as usize);
        let mut op = Op { context, location, world, grid, words, results: Vec::new() };
        let failed = body(&mut op).is_none();
        results.copy_from_nonoverlapping(op.results.as_ptr(), op.results.len());
        failed
    }
}

impl<'a> Op<'a> {
    fn list(&mut self) -> &'a [i64] {
        let (list, rest) = self.words[1..].split_at(self.words[0] as usize);
        self.words = rest;
        list
    }

    fn fixed<const COUNT: usize>(&mut self) -> [i64; COUNT] {
        self.list().try_into().expect("lowering writes each op's lists")
    }

    /// Reads a mapping, and the extents that go with it.
    fn distribution(&mut self) -> Distribution {
        let (mapping, extents) = (Mapping::from_words(self.list()), self.list());
        Distribution::new(&self.grid, &mapping, extents)
    }

    /// Goes on unless some process has failed.
    fn agree(&mut self) -> Option<()> {
        self.sent(self.world.agree(Ok(())))
    }

    /// Goes on unless messages have brought a fault, on which there is then nothing more to agree.
    fn sent<T>(&mut self, outcome: Result<T, Fault>) -> Option<T> {
        outcome.map_err(|fault| (self.context.has_agreed, self.context.fault) = (true, Some(fault))).ok()
    }

    /// Adds a new array to the results, and gives its bytes.
    fn allocate(&mut self, size: i64, shape: &[i64]) -> Option<&'a mut [u8]> {
        let request = [&[size, shape.len() as i64], shape].concat();
        // SAFETY: the request is a shape as `allocate` takes it, and the block is new.
        unsafe {
            let block = abi::allocate(self.context, self.location, request.as_ptr(), -1);
            let (length, data) = (block.as_ref()?.len(), Block::data(block));
            self.results.extend([block as i64, data as i64].iter().chain(shape));
            Some(slice::from_raw_parts_mut(data, length))
        }
    }

    fn rank(&mut self) -> Option<()> {
        self.results.push(self.world.rank() as i64);
        Some(())
    }

    /// Reads a mapping, and an axis with its extent.
    fn axis(&mut self) -> arr_distribution::Share {
        let (mapping, [axis, extent]) = (Mapping::from_words(self.list()), self.fixed());
        Distribution::new(&self.grid, &mapping, &vec![extent; mapping.ranges.len()])
            .share(self.world.rank(), axis as usize)
    }

    fn share(&mut self) -> Option<()> {
        let share = self.axis();
        self.results.extend([share.bounds().start, share.count()]);
        Some(())
    }

    fn owned(&mut self) -> Option<()> {
        let share = self.axis();
        let table = self.allocate(8, &[share.count()])?.as_chunks_mut().0;
        table.iter_mut().zip(share.runs().flatten()).for_each(|(entry, index)| *entry = index.to_le_bytes());
        Some(())
    }

    /// Takes the piece's block, address and element size, and whether it is deferred; this process's bounds, if each has
    /// its own; the array; the nest; the steps; the common bounds; the pointwise axes; and whether it is a halo.
    fn fetch(&mut self) -> Option<()> {
        let ([block, data, size, is_deferred], own, world) = (self.fixed(), self.list(), self.world.clone());
        let own_bounds = if own.is_empty() { Vec::new() } else { self.sent(world.share(own))? };
        let grid = self.grid.extents().iter().map(|&extent| extent as i64);
        let key = self.words.iter().chain(&own_bounds).copied().chain(grid).collect();
        let schedule = world.schedule(key, || Schedule::of(&self.read_fetch(own_bounds), world.rank()));
        // SAFETY: the piece has the elements that its mapping gives this process.
        let (piece, size) =
            (unsafe { items(data as *const u8, schedule.piece_length * size as usize) }, size as usize);
        if is_deferred != 0 {
            self.agree_on(&schedule)?;
            let round = self.sent(schedule.post(&world, size, piece))?;
            self.results.push(world.mail().defer((schedule, size, round)));
            return Some(());
        }
        if schedule.is_identity(world.rank()) {
            // SAFETY: the block is null or live.
            unsafe { (block as *const Block).as_ref() }.inspect(|block| block.retain());
            self.results.extend([block, data].into_iter().chain(schedule.windows[0].shape()));
        } else {
            let mut windows = self.windows(&schedule, size)?;
            self.agree_on(&schedule)?;
            self.sent(schedule.run(&world, size, piece, &mut windows))?;
        }
        self.results.extend(schedule.windows.iter().flat_map(|window| window.starts()));
        Some(())
    }

    /// Takes the ticket of a deferred fetch.
    fn wait(&mut self) -> Option<()> {
        let ([ticket], world) = (self.fixed(), self.world.clone());
        let (schedule, size, round) =
            world.mail().claim(ticket).expect("the verifier gives a ticket one use");
        let Some(mut windows) = self.windows(&schedule, size) else {
            world.mail().defer((schedule, size, round));
            return None;
        };
        self.sent(schedule.finish(&world, size, round, &mut windows))?;
        self.results.extend(schedule.windows.iter().flat_map(|window| window.starts()));
        Some(())
    }

    fn agree_on(&mut self, schedule: &Schedule) -> Option<()> {
        if schedule.is_silent { Some(()) } else { self.agree() }
    }

    fn windows(&mut self, schedule: &Schedule, size: usize) -> Option<Vec<&'a mut [u8]>> {
        schedule.windows.iter().map(|window| self.allocate(size as i64, &window.shape())).collect()
    }

    fn read_fetch(&mut self, own_bounds: Vec<i64>) -> Fetch {
        let (source, nest) = (self.distribution(), self.distribution());
        let ([steps, bounds, pointwise], [halo]) = ([(); 3].map(|()| self.list()), self.fixed());
        let span = |axis: usize| Span {
            steps: steps[axis * nest.extents().len()..][..nest.extents().len()].to_vec(),
            low: bounds[2 * axis],
            high: bounds[2 * axis + 1],
            pointwise: pointwise[axis] != 0,
        };
        Fetch { spans: (0..pointwise.len()).map(span).collect(), source, nest, halo: halo != 0, own_bounds }
    }

    /// Takes the piece's address and element size, and the offsets' address; the array; and the offsets' extents.
    fn gather(&mut self) -> Option<()> {
        let ([data, size, offsets], array, shape) = (self.fixed(), self.distribution(), self.list());
        let (values, rank, size) = (self.allocate(size, shape)?, self.world.rank(), size as usize);
        self.agree()?;
        // SAFETY: the piece is as its mapping says, and there is an offset for each value.
        let (piece, offsets) = unsafe {
            let piece = items(data as *const u8, array.piece(rank).count() * size);
            (piece, items(offsets as *const i64, values.len() / size))
        };
        self.sent(Directory::new(&array, rank, size).gather(&self.world, piece, offsets, values))
    }

    /// Takes the address of a piece that it may change, its element size, and the offsets' and the values' addresses; the
    /// array; and the nest.
    fn scatter(&mut self) -> Option<()> {
        let ([data, size, offsets, values], array, nest) =
            (self.fixed(), self.distribution(), self.distribution());
        if !is_everywhere(&nest) {
            self.agree()?;
        }
        let (rank, size) = (self.world.rank(), size as usize);
        let points = nest.piece(rank).count();
        // SAFETY: the piece is as its mapping says and in a block of its own, and each point has an offset and a value.
        let (piece, offsets, values) = unsafe {
            let piece = slice::from_raw_parts_mut(data as *mut u8, array.piece(rank).count() * size);
            (piece, items(offsets as *const i64, points), items(values as *const u8, points * size))
        };
        self.sent(Directory::new(&array, rank, size).scatter(&self.world, &nest, offsets, values, piece))
    }

    /// Takes the scalars, each in the first bytes of a word, and their sizes.
    fn all_gather(&mut self) -> Option<()> {
        let (scalars, sizes, ranks) = (self.list(), self.list(), self.world.size() as i64);
        let tables = sizes.iter().map(|&size| self.allocate(size, &[ranks])).collect::<Option<Vec<_>>>()?;
        let all = self.sent(self.world.share(scalars))?;
        for (number, (table, &size)) in tables.into_iter().zip(sizes).enumerate() {
            let words = all.iter().skip(number).step_by(scalars.len());
            for (entry, word) in table.chunks_mut(size as usize).zip(words) {
                entry.copy_from_slice(&word.to_le_bytes()[..size as usize]);
            }
        }
        Some(())
    }

    /// Takes the address of the ranks; the length of them and of each array; and each array's address and element size.
    fn route(&mut self) -> Option<()> {
        let ([ranks], lengths, arrays, world) = (self.fixed(), self.list(), self.list(), self.world.clone());
        let count = lengths.iter().min().map_or(0, |&least| least as usize);
        self.agree()?;
        // SAFETY: each array has at least so many elements.
        let routing = self.sent(Routing::of(&world, unsafe { items(ranks as *const i64, count) }))?;
        let (arrays, shape) = (arrays.as_chunks().0, [routing.arrivals() as i64]);
        let results =
            arrays.iter().map(|&[_, size]| self.allocate(size, &shape)).collect::<Option<Vec<_>>>()?;
        self.agree()?;
        for (&[data, size], result) in arrays.iter().zip(results) {
            // SAFETY: as above.
            let values = unsafe { items(data as *const u8, count * size as usize) };
            self.sent(routing.run(&world, size as usize, values, result))?;
        }
        Some(())
    }
}
