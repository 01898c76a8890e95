declare module '*.wgsl?layouts' {
  const layouts: Record<string, import('./uniforms.js').StructLayout>;
  export default layouts;
}
