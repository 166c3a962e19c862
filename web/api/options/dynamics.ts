// Reads the field and the mass. Shapes are checked here, and the mathematics in the core.
import { MhmcError } from "../../engine/errors.js";
import type { DynamicsSpec, FieldSpec, ScalingSpec } from "../../engine/types.js";
import {
  invalid,
  isList,
  isRecord,
  LIMITS,
  type Options,
  or,
  overLimit,
  readNumber,
  readOptions,
  readRows,
  readVector,
} from "./values.js";

export const DYNAMICS_KEYS = ["field", "mass", "preconditioner"] as const;

function readMatrix(option: string, value: unknown, dimension: number, mend: string): Float64Array {
  if (dimension > LIMITS.denseDimension) {
    throw overLimit(`The size of ${option} as a matrix`, dimension, LIMITS.denseDimension, mend);
  }
  return readRows(option, value, dimension, dimension);
}

function readPlanes(value: unknown, dimension: number): Float64Array {
  if (!isList(value)) throw invalid("field.planes", value, "a list of [i, j, g]");
  if (value.length > LIMITS.planes) {
    throw overLimit("The length of field.planes", value.length, LIMITS.planes);
  }
  const triples = readRows("field.planes", value, value.length, 3);
  triples.forEach((entry, at) => {
    if (at % 3 < 2 && !(Number.isInteger(entry) && entry >= 0 && entry < dimension)) {
      const option = `field.planes[${Math.floor(at / 3)}][${at % 3}]`;
      throw invalid(option, entry, `a coordinate's index, from 0 to ${dimension - 1}`);
    }
  });
  return triples;
}

export function readField(value: unknown, dimension: number): FieldSpec {
  if (typeof value === "number") return { strength: readNumber("field", value) };
  if (isList(value)) return { matrix: readMatrix("field", value, dimension, "Give it as planes.") };
  if (isRecord(value)) {
    const { planes, vector } = readOptions("field", value, ["planes", "vector"]);
    if (planes !== undefined && vector === undefined) {
      return { planes: readPlanes(planes, dimension) };
    }
    if (vector !== undefined && planes === undefined) {
      if (dimension === 3) return { vector: readVector("field.vector", vector, 3) };
      throw new MhmcError(
        "invalid-option",
        `field.vector needs 3 coordinates, and the target has ${dimension}. Give planes instead.`,
      );
    }
  }
  throw invalid("field", value, "a number, a matrix, { planes } or { vector }");
}

function readScaling(
  { mass, preconditioner }: Options,
  dimension: number,
): ScalingSpec | undefined {
  if (mass !== undefined && preconditioner !== undefined) {
    throw new MhmcError("invalid-option", "mass and preconditioner both set F. Give only one.");
  }
  const isMass = mass !== undefined;
  const [option, value] = isMass ? ["mass", mass] : ["preconditioner", preconditioner];
  if (value === undefined) return undefined;
  return isList(value) && isList(value[0])
    ? { isMass, matrix: readMatrix(option, value, dimension, "Give its diagonal.") }
    : { isMass, diagonal: readVector(option, value, dimension) };
}

export function readDynamics(options: Options, dimension: number): DynamicsSpec {
  return {
    field: readField(or(options.field, 0), dimension),
    scaling: readScaling(options, dimension),
  };
}
