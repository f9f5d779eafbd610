// Labels read as atoms, and the objects for which a law's conditions hold.

const mostWork = 100_000; // atoms tried for one law

export function parseAtom(label) {
  const [, name, list] = /^([^()]+)\(([^()]+)\)$/.exec(label) ?? [];
  return name ? { label, name: name.trim(), args: list.split(",").map((arg) => arg.trim()) } : { label, name: label, args: [] };
}

export const isVariable = (arg) => arg.startsWith("?");

const signature = ({ name, args }) => `${name}/${args.length}`;

// A law's condition may also be that two objects are the same, as in ?x=door3.
function parseCondition(label) {
  const [, left, right] = /^(\?[^=()]+)=(.+)$/.exec(label) ?? [];
  return left ? { name: "=", args: [left, right] } : parseAtom(label);
}

// Extends a binding so that some terms are some objects, or returns null. A bare ? is any object.
function unify(terms, objects, binding) {
  const extended = { ...binding };
  const fits = (term, i) => term === "?" || (isVariable(term) ? (extended[term] ??= objects[i]) : term) === objects[i];
  return terms.every(fits) ? extended : null;
}

export class Facts {
  // The activities are as they were declared, such as go(?is_place).
  constructor(labels, activities) {
    const atoms = labels.map(parseAtom);
    const objects = [...new Set(atoms.flatMap((atom) => atom.args))];
    const sameness = objects.map((object) => ({ name: "=", args: [object, object] }));
    this.bySignature = Map.groupBy([...atoms, ...sameness], signature);
    this.activities = activities.map(parseAtom);
  }

  // Up to so many ways in which a law applies, each as its variables' objects, or null if
  // that is too much work to find out. A move, such as pick(cup), fixes the arguments.
  bindings(law, most, move) {
    const activity = parseAtom(law.motor[0] ?? "");
    const unless = law.unless.map(parseCondition);
    const start = move ? unify(activity.args, parseAtom(move).args, {}) : {};
    const found = [];
    let work = mostWork;
    const matches = (condition, binding) => {
      const atoms = this.bySignature.get(signature(condition)) ?? [];
      work -= atoms.length;
      return atoms.map(({ args }) => unify(condition.args, args, binding)).filter(Boolean);
    };
    const search = ([first, ...rest], binding) => {
      if (!first) {
        if (unless.every((condition) => !matches(condition, binding).length)) found.push(binding);
        return;
      }
      for (const next of matches(first, binding)) if (found.length < most && work > 0) search(rest, next);
    };
    if (start) search(this.#order([...law.premise.map(parseCondition), ...this.#types(activity)]), start);
    return work > 0 || found.length ? found : null;
  }

  // What the declaration asks of each argument. One of no type takes any object.
  #types({ name, args }) {
    const declared = this.activities.find((activity) => signature(activity) === signature({ name, args }));
    return args.map((arg, i) => {
      const type = declared?.args[i].startsWith("?is_") && declared.args[i].slice(1);
      return type ? { name: type, args: [arg] } : { name: "=", args: [arg, arg] };
    });
  }

  // Each condition shares all that it can with those before it, and among such is the rarest.
  #order(conditions) {
    const [ordered, bound] = [[], new Set()];
    const cost = (condition) => {
      const free = condition.args.filter((arg) => isVariable(arg) && !bound.has(arg)).length;
      const count = this.bySignature.get(signature(condition))?.length ?? 0;
      return free === 0 ? 0 : count ** (free / condition.args.length);
    };
    while (conditions.length) {
      const [next] = conditions.sort((a, b) => cost(a) - cost(b)).splice(0, 1);
      next.args.forEach((arg) => bound.add(arg));
      ordered.push(next);
    }
    return ordered;
  }
}
