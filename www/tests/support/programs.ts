import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join, parse } from "node:path";

export const ROOT = join(import.meta.dirname, "../../..");
export const SITE = join(ROOT, "www/dist");

/** The program that an environment variable names, or else the first of these on the path. */
export function findProgram(variable: string, names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const places = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env[variable] ?? places.find((place) => existsSync(place));
}

export function loopstill(args: string[], input = ""): string {
  const command = process.env.LOOPSTILL ?? join(ROOT, "target/debug/loopstill");
  return execFileSync(command, args, { input, encoding: "utf8" });
}

export const EXAMPLE_FILES = readdirSync(join(ROOT, "examples")).filter(
  (file) => file !== "course.json",
);

export function example(name: string): string {
  const file = EXAMPLE_FILES.find((each) => parse(each).name === name);
  return readFileSync(join(ROOT, "examples", file ?? name), "utf8");
}

export const GALLERY: { name: string; title: string; teaches: string }[] = JSON.parse(
  readFileSync(join(ROOT, "examples/course.json"), "utf8"),
).flatMap((chapter: { examples: unknown[] }) => chapter.examples);
