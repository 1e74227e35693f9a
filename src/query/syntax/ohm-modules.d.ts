// Ohm's own source files, which have no types. Only the build for browsers can resolve them.
declare module "ohm-js/src/*";
