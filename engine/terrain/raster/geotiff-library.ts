// Naming the one class that is used lets the bundler leave out the library's HTTP sources and its pool of workers.

export { GeoTIFF } from 'geotiff';
