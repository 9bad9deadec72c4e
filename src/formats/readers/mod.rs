//! One reader for each format. A reader lists a file's arrays; it does not choose among them.

#[cfg(feature = "hdf5")]
mod conventions;
pub mod file;
pub mod folder;
#[cfg(feature = "hdf5")]
mod hdf5;
mod mat;
#[cfg(feature = "hdf5")]
mod netcdf;
pub mod npy;
mod npz;
mod raw;
mod records;
mod text;
