//! A bare-metal guest on a 3215 of Hercules. `.ci/programs` runs this.

use crate::{
    hercules::Hercules,
    operator::{Gam, Operator, WTO, WTOR},
    support::free_address,
};

#[test]
#[ignore = "needs Hercules"]
fn a_guest_is_loaded_answered_and_given_a_job_and_its_messages_are_deleted() {
    let (operator, address) = (Operator::at(&["--model", "1"]), free_address());
    let _gam = Gam::start(&operator.0, address, &["--terminal-type", "dumb@0009"]);
    let folder = tempfile::tempdir().unwrap();
    let mut hercules = Hercules::start(folder.path(), address.port());
    operator.sees(WTO, "0009");
    hercules.run_guest("tests/gam/guest.asm");

    operator.sees(WTOR, "IEA101A SPECIFY SYSTEM PARAMETERS");
    operator.types("{end}");
    operator.sees(WTOR, "*00 IEE114A");
    operator.types("R 00,X{end}");
    assert!(operator.sees(WTO, "IEE700I")[WTOR].starts_with("*00"));
    operator.types("R 00,U{end}");
    assert_eq!(operator.sees(WTO, "IEE600I")[WTOR], "");
    operator.types("S PAYROLL{end}");
    operator.sees(WTO, "IEF403I STARTED PAYROLL");

    operator.picks(WTO - 1, "S PAYROLL");
    operator.picks(WTO - 1, "*ALL");
    assert_eq!(operator.sees_no(WTO - 1, "PAYROLL")[3..=WTO].concat(), " IEF403I STARTED PAYROLL");

    drop(hercules);
    operator.sees(WTO, "THE HOST HAS HUNG UP");
}
