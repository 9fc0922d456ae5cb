use crate::support::*;
use cardmix_core::counting::factorial;
use cardmix_distance::{AlgebraElement, RiffleAlgebra, RiffleLaw};
use cardmix_perm::Permutation;
use cardmix_shuffles::{Model, Packets, Riffle};
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::Zero;

fn written_out(element: &AlgebraElement) -> Chances {
    let all = Permutation::all(element.coefficients().len()).unwrap();
    let terms = all.map(|order| (order.clone(), element.coefficients()[order.descents()].clone()));
    terms.filter(|(_, coefficient)| !coefficient.is_zero()).collect()
}

#[test]
fn the_idempotents_are_orthogonal_and_complete_in_the_full_algebra() {
    for cards in 1..=5 {
        let idempotents: Vec<_> =
            RiffleAlgebra::new(cards).unwrap().idempotents().iter().map(written_out).collect();
        for (i, first) in idempotents.iter().enumerate() {
            for (j, second) in idempotents.iter().enumerate() {
                assert_eq!(
                    convolve(first, second),
                    if i == j { first.clone() } else { Chances::new() }
                );
            }
        }
        for order in Permutation::all(cards).unwrap() {
            let sum: BigRational =
                idempotents.iter().filter_map(|idempotent| idempotent.get(&order)).sum();
            assert_eq!(sum, whole((order.descents() == 0).into()));
        }
    }
}

#[test]
fn products_and_the_chain_match_the_full_algebra() {
    let (algebra, packets) = (RiffleAlgebra::new(5).unwrap(), Packets::new(3u32).unwrap());
    let (shuffle, chain) = (
        Riffle::with_packets(packets.clone()).law(5).unwrap(),
        algebra.rising_sequence_chain(&packets).unwrap(),
    );
    assert_eq!(written_out(&algebra.shuffle(&packets).unwrap()), shuffle);
    for (r, s) in itertools::iproduct!(1..=5, 1..=5) {
        let [first, second] = [r, s].map(|count| algebra.class(count).unwrap());
        let class = written_out(&first);
        assert_eq!(
            written_out(&algebra.product(&first, &second).unwrap()),
            convolve(&class, &written_out(&second))
        );
        let landed = convolve(&class, &shuffle)
            .into_iter()
            .filter(|(order, _)| order.rising_sequences() == s);
        assert_eq!(
            landed.map(|(_, chance)| chance).sum::<BigRational>() / whole(class.len()),
            chain[r - 1][s - 1]
        );
    }
    for (l, eigenvalue) in algebra.eigenvalues(&packets).unwrap().into_iter().enumerate() {
        let idempotent = written_out(&algebra.idempotents()[l]);
        let scaled: Chances =
            idempotent.iter().map(|(order, c)| (order.clone(), c * &eigenvalue.value)).collect();
        assert_eq!(convolve(&shuffle, &idempotent), scaled);
        let count =
            Permutation::all(5).unwrap().filter(|order| order.cycle_type().len() == 5 - l).count();
        assert_eq!(eigenvalue.multiplicity, count.into());
    }
}

#[test]
fn a_real_deck() {
    let algebra = RiffleAlgebra::new(52).unwrap();
    let idempotents = algebra.idempotents();
    assert_eq!(algebra.product(&idempotents[7], &idempotents[7]).unwrap(), idempotents[7]);
    let multiplicities =
        algebra.eigenvalues(&riffles(1)).unwrap().into_iter().map(|found| found.multiplicity);
    assert_eq!(multiplicities.sum::<BigUint>(), factorial(52));
    let chain = algebra.rising_sequence_chain(&riffles(3)).unwrap();
    assert_eq!(
        chain[0],
        RiffleLaw::new(52, &riffles(3)).unwrap().rising_sequence_law().unwrap()[1..]
    );
    assert_eq!(chain[30].iter().sum::<BigRational>(), whole(1));
    assert!(algebra.class(0).is_err() && algebra.element([whole(1)]).is_err());
}
