//! What a project of the Ontology Development Kit says of itself, in its `ID-odk.yaml`.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::{Disk, Error, Files, Source, yaml};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Project {
    id: String,
    edit_format: Option<String>,
    dosdp_tools_options: Option<String>,
    pattern_pipelines_group: Option<Group<Pipeline>>,
    components: Option<Group<Component>>,
}

#[derive(Deserialize)]
struct Group<T> {
    products: Option<Vec<T>>,
}

/// A folder of pattern tables.
#[derive(Deserialize)]
struct Pipeline {
    id: String,
    dosdp_tools_options: Option<String>,
}

/// A module in the folder `components`.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Component {
    filename: String,
    pub(crate) use_template: bool,
    pub(crate) templates: Option<Vec<String>>,
    pub(crate) template_options: Option<String>,
    pub(crate) use_mappings: bool,
    /// Where it is downloaded from.
    pub(crate) source: Option<String>,
}

fn products<T>(group: &Option<Group<T>>) -> impl Iterator<Item = &T> {
    group.iter().flat_map(|group| &group.products).flatten()
}

impl Project {
    /// The one whose file is in this folder.
    pub(crate) fn in_folder(files: &dyn Files, folder: &Path) -> Result<Option<Self>, Error> {
        let is_declaration = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            name.ends_with("-odk.yaml") || name.ends_with("-odk.yml")
        };
        match files.list(folder).into_iter().find(is_declaration) {
            Some(path) => yaml::parse(&Source::open_in(files, &path)?),
            None => Ok(None),
        }
    }

    /// Each folder of pattern tables that the build reads, with the options that it gives dosdp-tools.
    pub(crate) fn pipelines(&self) -> Vec<(&str, &str)> {
        let default = ("default", self.dosdp_tools_options.as_deref().unwrap_or_default());
        let further = products(&self.pattern_pipelines_group)
            .map(|pipeline| (&*pipeline.id, pipeline.dosdp_tools_options.as_deref().unwrap_or_default()));
        std::iter::once(default).chain(further).collect()
    }

    pub(crate) fn component(&self, file_name: &str) -> Option<&Component> {
        products(&self.components).find(|component| component.filename == file_name)
    }
}

/// The file that curators edit, if an `ID-odk.yaml` in this folder names one.
pub fn declared_edit_file(folder: &Path) -> Option<PathBuf> {
    let project = Project::in_folder(&Disk, folder).ok()??;
    let extension = project.edit_format.as_deref().unwrap_or("owl");
    Some(folder.join(format!("{}-edit.{extension}", project.id)))
}
