//! Reading and writing `.npy` files, sound and damaged.

use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::thread;

use arr_array::Element::*;
use arr_array::{Array, Scalar, npy};

fn file_with(version: u8, dictionary: &str, data: &[u8]) -> Vec<u8> {
    let length = (dictionary.len() as u32).to_le_bytes();
    let length = if version == 1 { &length[..2] } else { &length[..] };
    [b"\x93NUMPY", &[version, 0][..], length, dictionary.as_bytes(), data].concat()
}

fn file(descr: &str, fortran_order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    file_with(
        1,
        &format!("{{'descr': {descr}, 'fortran_order': {fortran_order}, 'shape': {shape}, }}\n"),
        data,
    )
}

fn read(bytes: &[u8]) -> Result<Array, String> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    npy::read(file.path()).map_err(|error| error.cause.to_string())
}

fn read_pipe(bytes: &[u8]) -> Result<Array, String> {
    let (reader, mut writer) = io::pipe().unwrap();
    thread::scope(|scope| {
        scope.spawn(move || writer.write_all(bytes).unwrap());
        npy::read(format!("/dev/fd/{}", reader.as_raw_fd())).map_err(|error| error.cause.to_string())
    })
}

fn written(array: &Array) -> Vec<u8> {
    let mut bytes = Vec::new();
    npy::write(array, &mut bytes).unwrap();
    bytes
}

#[track_caller]
fn assert_refused(bytes: &[u8], cause: &str) {
    let error = read(bytes).unwrap_err();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn every_type_and_shape_round_trips() {
    for element in [I1, I8, I16, I32, I64, F32, F64] {
        for shape in [&[][..], &[0], &[5], &[2, 0, 3], &[2, 3, 4], &[1; arr_array::MAX_RANK]] {
            let mut array = Array::zeroed(element, shape).unwrap();
            for flat in 0..array.len() {
                array.set(flat, Scalar::from_bits(element, (flat as u64 + 1) * 0x0123_4567_89ab_cdef));
            }
            assert_eq!(read(&written(&array)), Ok(array));
        }
    }
}

#[test]
fn index_is_written_as_int64_after_an_aligned_header() {
    let data = 7i64.to_le_bytes();
    let dictionary = format!("{:117}\n", "{'descr': '<i8', 'fortran_order': False, 'shape': (1,), }");
    assert_eq!(written(&Array::from_bytes(Index, &[1], &data).unwrap()), file_with(1, &dictionary, &data));
}

#[test]
fn reads_every_version_and_spelling() {
    for version in 1..=3 {
        let bytes = file_with(version, r#"{"shape":(2L,),"fortran_order":False,"descr":"|u1"}"#, &[1, 255]);
        assert_eq!(read(&bytes).unwrap().to_string(), "[  1 255]");
    }
    assert_refused(&file_with(4, "{}", &[]), "but got 4.0");
}

#[test]
fn reads_numpys_other_names_of_types() {
    let spellings = [
        ("<f", F32),
        ("float32", F32),
        ("d", F64),
        ("|?", I1),
        ("bool", I1),
        ("b", I8),
        ("=H", I16),
        ("intc", I32),
        ("<q", I64),
    ];
    for (descr, element) in spellings {
        let bytes = file(&format!("'{descr}'"), "False", "()", &[0; 8][..element.bytes()]);
        assert_eq!(read(&bytes).unwrap().element(), element, "{descr}");
    }
    assert_eq!(read(&file("'>f'", "False", "()", &1.5f32.to_be_bytes())).unwrap().get(0), 1.5f32.into());
}

#[test]
fn swaps_big_endian_elements() {
    assert_eq!(read(&file("'>f8'", "False", "()", &1.5f64.to_be_bytes())).unwrap().get(0), 1.5.into());
    assert_eq!(read(&file("'>u2'", "False", "(2,)", &[1, 2, 0, 3])).unwrap().to_string(), "[258   3]");
}

#[test]
fn reorders_column_major_data() {
    let data: Vec<u8> = (0..12).flat_map(i16::to_be_bytes).collect();
    let expected: Vec<u8> =
        [0, 6, 2, 8, 4, 10, 1, 7, 3, 9, 5, 11].into_iter().flat_map(i16::to_le_bytes).collect();
    let expected = Array::from_bytes(I16, &[2, 3, 2], &expected).unwrap();
    assert_eq!(read(&file("'>i2'", "True", "(2, 3, 2)", &data)), Ok(expected));
    assert!(read(&file("'<f8'", "True", "(4294967296, 4294967296, 0)", &[])).unwrap().is_empty());
}

#[test]
fn normalises_booleans() {
    assert_eq!(read(&file("'|b1'", "False", "(3,)", &[0, 2, 255])).unwrap().bytes(), [0, 1, 1]);
}

#[test]
fn reads_a_pipe_in_pieces() {
    let data: Vec<u8> = (0..=250).cycle().take(300_000).collect();
    assert!(read_pipe(&file("'|i1'", "False", "(300000,)", &data)).unwrap().bytes() == data);
}

#[test]
fn refuses_data_of_the_wrong_size() {
    for read in [read, read_pipe] {
        assert_eq!(
            read(&file("'<f4'", "False", "(2,)", &[0; 7])).unwrap_err(),
            "the file is truncated: its header claims 8 bytes of data, but 7 follow"
        );
        assert!(read(&file("'<f4'", "False", "(2,)", &[0; 9])).unwrap_err().contains("trailing bytes"));
    }
}

#[test]
fn refuses_huge_claims() {
    assert_refused(&file("'|i1'", "False", "(1000000000000000000,)", &[0]), "truncated");
    assert_refused(&file("'<f8'", "False", "(4294967296, 4294967296)", &[]), "overflows");
    assert_refused(&file("'<f8'", "False", &format!("({})", "1,".repeat(65)), &[0; 8]), "65 axes");
    assert_refused(b"\x93NUMPY\x02\x00\xff\xff\xff\xff", "claims 4294967295 bytes");
}

#[test]
fn names_unsupported_elements() {
    for (descr, cause) in [
        ("'|O'", "pickled"),
        ("'<f16'", "long doubles"),
        ("'<U3'", "strings"),
        ("'<M8[s]'", "dates"),
        ("'<i3'", "an unknown type ('<i3')"),
        ("[('x', '<f4')]", "structured"),
    ] {
        assert_refused(&file(descr, "False", "(1,)", &[0; 8]), cause);
    }
}

#[test]
fn names_other_formats() {
    assert_refused(b"", "an empty file");
    assert_refused(b"PK\x03\x04\x14\x00", ".npz");
    assert_refused(b"\x80\x04\x95", "pickle");
    assert_refused(b"1,2,3\n", "does not start with");
}

#[test]
fn refuses_malformed_dictionaries() {
    assert_refused(&file("'<f4'", "False", "(-1,)", &[]), "expected an extent");
    assert_refused(&file("'<f4'", "False", &"(".repeat(20_000), &[]), "expected an extent");
    assert_refused(&file("'<f4'", "0", "()", &[]), "expected True or False");
    assert_refused(&file_with(1, "{'descr': '<f4', 'shape': ()}", &[]), "'fortran_order' is missing");
    assert_refused(&file_with(1, "{'size': 1}", &[]), "'size' is unknown");
    assert_refused(&file_with(1, "{} x", &[]), "nothing after");
}

#[test]
fn every_truncation_and_every_damaged_header_byte_is_refused() {
    let bytes = file("'<i2'", "False", "(2, 3)", &[0; 12]);
    for length in 1..bytes.len() {
        assert_refused(&bytes[..length], "truncated");
    }
    for position in 0..bytes.len() - 12 {
        let mut damaged = bytes.clone();
        damaged[position] = 0xff;
        assert!(read(&damaged).is_err(), "byte {position}");
    }
}

#[test]
fn an_error_names_the_file() {
    let path = tempfile::tempdir().unwrap().path().join("absent.npy");
    let error = npy::read(&path).unwrap_err().to_string();
    assert!(error.starts_with(&format!("cannot read '{}': no such file", path.display())), "{error}");
}

#[test]
fn writes_no_more_axes_than_numpy_reads() {
    let error = npy::write(&Array::zeroed(F32, &[1; 65]).unwrap(), io::sink()).unwrap_err();
    assert_eq!(error.to_string(), "a .npy file has at most 64 axes, but the array has 65");
}
