// What is surveyed. Each feature is itself a shape, so a pick's `shape` is the feature that was clicked.
import type { PathShape, PolygonShape } from 'depthpick/three';
import { groundAt } from '../three/scene.js';

export type Point = [number, number, number];
export type Feature = (PathShape | PolygonShape) & { name: string };

export const cornersOf = (feature: Feature): Point[] => ('path' in feature ? feature.path : feature.polygon) as Point[];

/** An array of points is read only once, so every edit gives a new one. */
export function setCorners(feature: Feature, corners: Point[]): void {
  Object.assign(feature, 'path' in feature ? { path: corners } : { polygon: corners });
}

export function setSelected(feature: Feature, isSelected: boolean): void {
  if ('path' in feature) feature.color = isSelected ? [1, 0.69, 0.18, 1] : [1, 1, 1, 1];
  else feature.color = isSelected ? [1, 0.69, 0.18, 0.45] : [0.38, 0.72, 1, 0.3];
}

const counts = { Route: 0, Parcel: 0 };

export function createFeature(kind: keyof typeof counts, corners: Point[] = []): Feature {
  const name = `${kind} ${++counts[kind]}`;
  const feature: Feature =
    kind === 'Route'
      ? { name, path: corners, width: 5, widthUnits: 'pixels' }
      : { name, polygon: corners, outline: { width: 2, widthUnits: 'pixels' } };
  setSelected(feature, false);
  return feature;
}

const onGround = (...places: number[][]): Point[] => places.map(([x, z]) => [x, groundAt(x, z), z]);

export const firstFeatures = (): Feature[] => [
  createFeature('Parcel', onGround([-12, 7], [-13, -2], [-5, -1], [-3.5, 7.5])),
  createFeature('Parcel', onGround([-5, -1], [-13, -2], [-15, -13], [-4, -15], [3, -8], [2, 0])),
  createFeature('Parcel', onGround([2.5, 8], [3.5, 1], [11, -1], [11, 7])),
  createFeature('Route', onGround([-1, 13], [0, 4], [4.5, -2], [6, -11], [10, -22])),
];
