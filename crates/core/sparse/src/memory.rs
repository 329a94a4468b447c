//! How much memory is left, so that what will not fit is refused before it is allocated.

use crate::error::SolveError;

/// The most that one factorisation may take, in bytes. WebAssembly has 4 GB in all.
const MAX_BYTES: u64 = if cfg!(target_pointer_width = "32") { 3 << 29 } else { 10 << 30 };
/// A factorisation that needs under this many bytes is simply tried.
const SMALL: u64 = 16 << 20;

/// Whether the allocator would grant a block, which tells of any limit on the address space. The
/// block is never touched, so it costs no real memory.
fn can_allocate(bytes: u64) -> bool {
    let mut block = Vec::<u8>::new();
    let is_granted =
        usize::try_from(bytes).is_ok_and(|bytes| block.try_reserve_exact(bytes).is_ok());
    // An allocation that is never used could be optimised away, and taken to have succeeded.
    std::hint::black_box(&block);
    is_granted
}

/// What Linux's control group allows beyond the process's own resident memory. The allocator grants
/// more, and the process is then killed as it uses it.
fn left_in_control_group() -> Option<u64> {
    if !cfg!(target_os = "linux") {
        return None;
    }
    let read = |path: &str| std::fs::read_to_string(path).ok();
    let limit = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]
        .into_iter()
        .find_map(|path| read(path)?.trim().parse::<u64>().ok())?;
    let status = read("/proc/self/status")?;
    let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    let kilobytes: u64 = resident.trim().trim_end_matches("kB").trim().parse().ok()?;
    Some(limit.saturating_sub(1024 * kilobytes))
}

/// The bytes that the process can still have, up to `wanted`, and to within a tenth.
pub fn available_memory(wanted: u64) -> u64 {
    let mut bytes = left_in_control_group().map_or(wanted, |left| left.min(wanted));
    while bytes > 0 && !can_allocate(bytes) {
        bytes = bytes / 10 * 9;
    }
    bytes
}

/// Refuses a factor of so many values that would not fit, with its scratch space in bytes. A quarter
/// more is kept for the element matrices and the fields, which are allocated after it.
pub fn check_room(values: usize, scratch: usize) -> Result<(), SolveError> {
    let needed = (8 * values as u64 + scratch as u64) / 4 * 5;
    let available = if needed < SMALL { needed } else { available_memory(needed.min(MAX_BYTES)) };
    if needed <= available { Ok(()) } else { Err(SolveError::TooLarge { needed, available }) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_factor_past_the_limit_is_refused_with_its_size() {
        assert_eq!(check_room(1000, 0), Ok(()));
        let Err(SolveError::TooLarge { needed, available }) = check_room(1 << 31, 0) else {
            panic!()
        };
        assert!(needed == 20 << 30 && available <= MAX_BYTES);
    }
}
