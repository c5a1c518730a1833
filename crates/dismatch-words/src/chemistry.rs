//! Chemical names, whose endings are no inflections: butanal is not butane, nor alumina aluminum.

/// They count the carbon atoms of a chain. The last two end the names of long ones.
const CHAINS: [&str; 12] =
    ["meth", "eth", "prop", "but", "pent", "hex", "hept", "oct", "non", "dec", "cos", "cont"];
const BONDS: [&str; 3] = ["an", "en", "yn"];
const GROUPS: [&str; 8] = ["e", "al", "ol", "one", "oate", "oic", "oyl", "yl"];

/// Another substance, mostly the oxide, has the same name with the ending -a.
const WITH_NAMESAKE_IN_A: [&str; 24] = [
    "aluminum",
    "ammonium",
    "beryllium",
    "cerium",
    "chromium",
    "erbium",
    "europium",
    "gadolinium",
    "germanium",
    "hafnium",
    "lanthanum",
    "lithium",
    "magnesium",
    "niobium",
    "samarium",
    "scandium",
    "silicon",
    "strontium",
    "tantalum",
    "thorium",
    "titanium",
    "vanadium",
    "yttrium",
    "zirconium",
];

/// Whether a word in normal form names a substance that another ending would turn into another substance.
pub(crate) fn is_substance(normal: &str) -> bool {
    let with_bond = GROUPS.iter().filter_map(|group| normal.strip_suffix(group));
    let mut chains = with_bond.filter_map(|rest| BONDS.iter().find_map(|bond| rest.strip_suffix(bond)));
    chains.any(|rest| CHAINS.iter().any(|chain| rest.ends_with(chain)))
        || WITH_NAMESAKE_IN_A.contains(&normal)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chains_and_elements_are_substances_and_anatomy_is_not() {
        assert!(["butanal", "butane", "cyclohexene", "eicosanol", "titanium"].into_iter().all(is_substance));
        assert!(!["membrane", "intestinal", "duodenal", "cranium", "content"].into_iter().any(is_substance));
    }
}
