//! Writes axioms as an ontology, through `horned-owl`.

use horned_owl::error::HornedError;
use horned_owl::io::{ParserConfiguration, ofn, owx, rdf};
use horned_owl::model::{
    Build, Class, Component, DataProperty, DeclareClass, DeclareDataProperty, DeclareNamedIndividual,
    DeclareObjectProperty, MutableOntology, NamedIndividual, ObjectProperty, RcStr,
};
use horned_owl::ontology::component_mapped::RcComponentMappedOntology;
use horned_owl::ontology::set::SetOntology;
use horned_owl::visitor::immutable::{Visit, Walk};

use crate::{Error, ErrorKind};

/// A syntax that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OwlSyntax {
    /// Functional syntax.
    Functional,
    /// RDF/XML.
    RdfXml,
    /// OWL/XML.
    OwlXml,
}

#[derive(Default)]
struct Declarations(Vec<Component<RcStr>>);

impl Visit<RcStr> for Declarations {
    fn visit_class(&mut self, class: &Class<RcStr>) {
        self.0.push(DeclareClass(class.clone()).into());
    }

    fn visit_object_property(&mut self, property: &ObjectProperty<RcStr>) {
        self.0.push(DeclareObjectProperty(property.clone()).into());
    }

    fn visit_data_property(&mut self, property: &DataProperty<RcStr>) {
        self.0.push(DeclareDataProperty(property.clone()).into());
    }

    fn visit_named_individual(&mut self, individual: &NamedIndividual<RcStr>) {
        self.0.push(DeclareNamedIndividual(individual.clone()).into());
    }
}

/// An ontology of these axioms, each in functional syntax with full IRIs, and of the declarations they need.
pub fn write_ontology(iri: &str, axioms: &[String], syntax: OwlSyntax) -> Result<Vec<u8>, Error> {
    convert(&format!("Ontology(<{iri}>\n{}\n)", axioms.join("\n")), syntax).map_err(|cause| {
        Error::new(iri, format!("cannot write the axioms as OWL: {cause}")).of_kind(ErrorKind::Syntax)
    })
}

fn convert(functional: &str, syntax: OwlSyntax) -> Result<Vec<u8>, HornedError> {
    let configuration = ParserConfiguration::new(Build::new_rc());
    let (mut ontology, _): (SetOntology<RcStr>, _) =
        ofn::reader::read(&mut functional.as_bytes(), configuration)?;
    let mut walk = Walk::new(Declarations::default());
    walk.set_ontology(&ontology);
    for declaration in walk.into_visit().0 {
        ontology.insert(declaration);
    }
    let ontology = RcComponentMappedOntology::from(ontology);
    match syntax {
        OwlSyntax::Functional => ofn::writer::write(Vec::new(), &ontology, None),
        OwlSyntax::RdfXml => rdf::writer::write(Vec::new(), &ontology, None),
        OwlSyntax::OwlXml => owx::writer::write(Vec::new(), &ontology, None),
    }
}
