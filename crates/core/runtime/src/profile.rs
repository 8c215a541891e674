//! Where the time of profiled code goes. Kernels start and end on the calling thread, so each such thread keeps its own
//! accounts.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::{CStr, c_char};
use std::time::{Duration, Instant};

/// The totals of the kernels with one location and one label.
#[derive(Clone, Debug, Default)]
pub struct Account {
    /// `file:line:column`.
    pub location: String,
    /// The schedule, in words.
    pub label: String,
    /// How often they ran.
    pub runs: u64,
    /// How long they took.
    pub time: Duration,
    /// The cycles that the model gave them.
    pub modelled_cycles: f64,
    /// The cycles that their floating-point ops would take at the machine's peak.
    pub peak_cycles: f64,
}

/// The addresses of a location and a label, of which a program has one copy each.
type Key = [usize; 2];

#[derive(Default)]
struct Ledger {
    accounts: BTreeMap<Key, Account>,
    open: Option<(Key, Instant)>,
}

thread_local! {
    static LEDGER: RefCell<Ledger> = RefCell::default();
}

/// The accounts of this thread since it last asked, the longest first.
pub fn take() -> Vec<Account> {
    let mut accounts: Vec<_> = LEDGER.take().accounts.into_values().collect();
    accounts.sort_by_key(|account| std::cmp::Reverse(account.time));
    accounts
}

/// What an `arr.profile` calls.
pub(crate) unsafe extern "C" fn profile(
    location: *const c_char,
    label: *const c_char,
    modelled: f64,
    at_peak: f64,
) {
    let (now, key) = (Instant::now(), [location.addr(), label.addr()]);
    // SAFETY: compiled code passes C strings.
    let [location, label] = [location, label].map(|text| unsafe { CStr::from_ptr(text) });
    LEDGER.with_borrow_mut(|ledger| {
        if let Some((key, since)) = ledger.open.take() {
            ledger.accounts.entry(key).or_default().time += now - since;
        }
        if !label.is_empty() {
            let account = ledger.accounts.entry(key).or_insert_with(|| {
                let [location, label] = [location, label].map(|text| text.to_string_lossy().into_owned());
                Account { location, label, ..Account::default() }
            });
            account.runs += 1;
            account.modelled_cycles += modelled;
            account.peak_cycles += at_peak;
            ledger.open = Some((key, Instant::now()));
        }
    });
}
