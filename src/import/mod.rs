//! SBML and XPPAUT models as study files.
