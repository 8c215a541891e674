//! Donated, supplied and strided arrays, cancellation, and calls from several threads.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use arr::{Array, Element, Executable, Program, Settings, StridedView, View, ViewMut};

static EXECUTABLE: LazyLock<Executable> = LazyLock::new(|| {
    let source = include_str!("../../../../test/hosts/Inputs/buffers.mlir");
    Program::parse("buffers.mlir", source).unwrap().compile(&Settings::default()).unwrap()
});

fn owned(numbers: &[i64]) -> Array {
    Array::from_bytes(Element::I64, &[numbers.len()], View::from(numbers).bytes()).unwrap()
}

fn numbers(array: &Array) -> &[i64] {
    array.as_slice().unwrap()
}

fn writable(numbers: &mut [i64]) -> ViewMut<'_> {
    ViewMut::new(numbers, &[numbers.len()]).unwrap()
}

#[test]
fn a_donated_array_is_updated_in_place_and_becomes_the_result() {
    let array = owned(&[1, 2, 3]);
    let address = array.bytes().as_ptr();
    let results = EXECUTABLE.prepare("poke").donate(array).input(&1i64).run().unwrap();
    assert_eq!((numbers(&results[0]), results[0].bytes().as_ptr()), (&[1, -1, 3][..], address));
}

#[test]
fn an_array_that_is_returned_twice_is_donated_once() {
    let results = EXECUTABLE.prepare("swap").donate(owned(&[1, 2])).donate(owned(&[])).run().unwrap();
    assert_eq!(results.iter().map(numbers).collect::<Vec<_>>(), [&[][..], &[1, 2], &[1, 2]]);
    assert_ne!(results[1].bytes().as_ptr(), results[2].bytes().as_ptr());
}

#[test]
fn results_go_to_the_callers_arrays_and_the_others_are_returned() {
    let (mut a, mut b) = ([1, 2], [3, 4]);
    let rest =
        EXECUTABLE.prepare("swap").update(writable(&mut a), 0).update(writable(&mut b), 2).run().unwrap();
    assert_eq!((a, b, rest), ([3, 4], [1, 2], vec![owned(&[1, 2])]));
    assert_eq!(EXECUTABLE.prepare("reverse").input(&a).output(0, writable(&mut b)).run(), Ok(Vec::new()));
    assert_eq!(b, [4, 3]);
}

#[test]
fn an_unsuitable_output_is_refused() {
    let call = || EXECUTABLE.prepare("reverse").input(&[1i64, 2]);
    let refusal = |call: arr::Call| call.run().unwrap_err().cause().message.clone();
    assert_eq!(
        refusal(call().output(0, writable(&mut [0]))),
        "result #0: expected room for 16 bytes, but got 8"
    );
    assert_eq!(
        refusal(call().output(0, writable(&mut [0; 3]))),
        "result #0: expected an array of shape [2], but got [3]"
    );
    assert_eq!(refusal(call().output(1, writable(&mut [0; 2]))), "result #1: there are only 1");
    assert!(
        refusal(call().output(0, ViewMut::new(&mut [false; 16], &[16]).unwrap())).contains("is i1, not i64")
    );
    assert!(
        refusal(call().output(0, writable(&mut [0; 2])).output(0, writable(&mut [0; 2])))
            .ends_with("got two")
    );
}

#[test]
fn any_view_of_ndarray_is_an_argument() {
    let whole =
        ndarray::Array::from_iter((0..120u8).map(f32::from)).into_shape_with_order((4, 5, 6)).unwrap();
    for view in [
        whole.view(),
        whole.t(),
        whole.slice(ndarray::s![..;-1, 1..4, ..;2]),
        whole.slice(ndarray::s![..0, .., ..;2]),
    ] {
        let results = EXECUTABLE.prepare("same").strided(view).run().unwrap();
        assert_eq!(results[0].as_ndarray::<f32>().unwrap(), view.into_dyn());
    }
}

#[test]
fn strides_must_stay_within_the_elements() {
    let view = |first, strides: &[isize]| StridedView::new(&[0f32; 6], first, &[2, 3], strides).map(drop);
    assert_eq!([view(0, &[3, 1]), view(5, &[-1, -2]), view(5, &[0, 0])], [Ok(()), Ok(()), Ok(())]);
    for (first, strides) in [(1, &[3, 1][..]), (4, &[-1, -2]), (0, &[1]), (0, &[isize::MAX, isize::MIN])] {
        assert!(view(first, strides).unwrap_err().to_string().starts_with("expected strides that keep"));
    }
}

#[test]
fn another_thread_cancels_one_call_and_no_other() {
    let (stop, long) = (AtomicBool::new(false), (0..100_000i64).collect::<Vec<_>>());
    thread::scope(|scope| {
        let endless = scope.spawn(|| {
            EXECUTABLE.prepare("reverse_often").input(&long).input(&i64::MAX).cancel_on(&stop).run()
        });
        let others = [(); 4].map(|()| {
            scope.spawn(|| EXECUTABLE.call("reverse_often", [View::from(&long), View::from(&200i64)]))
        });
        thread::sleep(Duration::from_millis(50));
        stop.store(true, Relaxed);
        assert_eq!(endless.join().unwrap().unwrap_err().cause().message, "the call was cancelled");
        others.into_iter().for_each(|other| assert_eq!(numbers(&other.join().unwrap().unwrap()[0]), long));
    });
}
