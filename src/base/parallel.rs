//! Two pieces of work on two cores.

pub(crate) fn side_by_side<T: Send>(first: &mut (impl FnMut() -> T + Send), second: &mut impl FnMut() -> T) -> [T; 2] {
    let (first_result, second_result) = std::thread::scope(|scope| {
        let helper = std::thread::Builder::new().spawn_scoped(scope, &mut *first);
        let second = second();
        (helper.ok().map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))), second)
    });
    // The system may have no thread to spare.
    [first_result.unwrap_or_else(first), second_result]
}
