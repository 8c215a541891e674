//! Whether this processor can run code that was compiled for another.

/// Why it cannot run code for `cpu`, which has LLVM's `features`. Only the ones that LLVM may use unasked count, as a
/// virtual machine often hides others.
pub fn shortfall<'a>(cpu: &str, features: impl Iterator<Item = &'a str>) -> Option<String> {
    let missing: Vec<_> = features.filter(|feature| has(feature) == Some(false)).collect();
    (!missing.is_empty())
        .then(|| format!("cannot run code for {cpu}: this machine lacks {}", missing.join(", ")))
}

#[cfg(target_arch = "x86_64")]
fn has(feature: &str) -> Option<bool> {
    use std::arch::is_x86_feature_detected as detected;
    use std::arch::x86_64::__cpuid_count;

    /// `name`s are the same in LLVM and in Rust, which also asks whether the system saves the registers.
    macro_rules! by_name {
        ($($name:tt)*) => {$(if feature == $name { return Some(detected!($name)) })*};
    }
    by_name! {
        "sse3" "ssse3" "sse4.1" "sse4.2" "sse4a" "popcnt" "lzcnt" "bmi2" "tbm" "adx" "movbe" "gfni" "f16c" "fma"
        "avx" "avx2" "avxvnni" "avxifma" "avxneconvert" "avxvnniint8" "avxvnniint16" "vpclmulqdq"
        "avx512f" "avx512cd" "avx512bw" "avx512dq" "avx512vl" "avx512ifma" "avx512vbmi" "avx512vbmi2" "avx512vnni"
        "avx512bitalg" "avx512vpopcntdq" "avx512bf16" "avx512fp16"
    }
    let (amd, has_leaf) = (__cpuid_count(0x8000_0001, 0).ecx, |leaf| __cpuid_count(0, 0).eax >= leaf);
    let extended = || if has_leaf(7) && __cpuid_count(7, 0).eax >= 1 { __cpuid_count(7, 1).edx } else { 0 };
    Some(match feature {
        "bmi" => detected!("bmi1"),
        "pclmul" => detected!("pclmulqdq"),
        "xop" => amd >> 11 & 1 == 1,
        "fma4" => amd >> 16 & 1 == 1,
        "egpr" => extended() >> 21 & 1 == 1,
        "avx10.2" => extended() >> 19 & 1 == 1 && has_leaf(0x24) && __cpuid_count(0x24, 0).ebx & 0xff >= 2,
        _ => return None,
    })
}

#[cfg(target_arch = "aarch64")]
fn has(feature: &str) -> Option<bool> {
    use std::arch::is_aarch64_feature_detected as detected;

    Some(match feature {
        "lse" => detected!("lse"),
        "rcpc" => detected!("rcpc"),
        "rdm" => detected!("rdm"),
        "dotprod" => detected!("dotprod"),
        "fullfp16" => detected!("fp16"),
        "fptoint" => detected!("frintts"),
        "i8mm" => detected!("i8mm"),
        "sha3" => detected!("sha3"),
        "sve" => detected!("sve"),
        "sve2" => detected!("sve2"),
        _ => return None,
    })
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    #[test]
    fn features_that_no_generated_code_uses_do_not_count() {
        // No processor has both of the first two.
        assert_eq!(shortfall("any", ["lwp", "amx-tile", "pku", "wbnoinvd"].into_iter()), None);
    }
}
