use std::f64::consts::PI;

use crate::import::tests::{import, refuses, warnings};

pub const EVERYTHING: &str = "\
# A ring of cells ring.ode
par a=0.5, Gain = 2 n=3
number c=1e-1
!b=a*gain
f(u,w)=1/(1+exp(-u))+heav(w-1)
g(v)=if(v>0&(a<1))then(v^2)else(-v)
x[1..3]'=-x[j]+c*sum(0,n-1)of(shift(x1,i')*cos(i'-[j]))
%[1..2]
y[j]'=x[j+1]-\\
  y[j]
%
dV/dt=f(v,t)-g(v)+drive
drive=b*sin(pi*t)
aux P.E.=max(v,0)**2
init v=-1,y1=2
x[1..3](0)=[j]/4
y2(0)=.5
bdry v-v'
set fast {a=2,v=3,total=5}
@ total=20,t0=0,meth=cvode
done
";

#[test]
fn a_file_with_everything() {
    let ring = import(EVERYTHING);
    assert_eq!(ring.study.title.as_deref(), Some("A ring of cells"));
    assert!(ring.study.states.keys().eq(["x1", "x2", "x3", "y1", "y2", "V"]));
    assert_eq!(ring.study.initial_state(), [0.25, 0.5, 0.75, 2.0, 0.5, -1.0]);
    assert!(ring.study.states.values().all(|state| state.range() == [f64::NEG_INFINITY, f64::INFINITY]));
    assert_eq!(ring.study.parameters["c"].range(), [0.1, 0.1]);
    ring.has(&[
        ("x1'", -0.25 + 0.1 * (0.25 * libm::cos(1.0) + 0.5 + 0.75 * libm::cos(1.0))),
        ("y2'", 0.25),
        ("V'", 1.0 / (1.0 + libm::exp(1.0)) - 1.0),
        ("P_E_", 0.0),
    ]);
    assert_eq!(ring.at(0.5, "drive"), 1.0);
    assert_eq!(ring.study.definitions["b"].text, "a*Gain");
    assert_eq!(ring.study.definitions["n"].text, "3");
    let (run, fast) = (&ring.study.scenarios["run"], &ring.study.scenarios["fast"]);
    assert_eq!(
        (run.until, fast.until, fast.set["a"].float, fast.starts[0][5].unwrap()),
        (Some(20.0), Some(5.0), 2.0, 3.0)
    );
}

#[test]
fn formulas_group_as_in_xppaut() {
    for (formula, value) in [
        ("2^3^2", 64.0),
        ("-2^2", -4.0),
        ("2**3*2", 16.0),
        ("1+2<2", 1.0),
        ("2*3>4", 0.0),
        ("(2*3)>4", 1.0),
        ("-1<0", 0.0),
        ("1|1&0", 1.0),
        ("0|2+3", 4.0),
        ("not(0)*3", 3.0),
        ("1-2-3", -4.0),
        ("1-(2-3)", 2.0),
        ("8/2/2", 2.0),
        ("1+-2*3", -5.0),
        ("2^-1*4", 2.0),
        ("(1==1)+(1!=1)+(1<=1)+(1>=2)", 2.0),
        ("if(0)then(2)else(3)^2", 9.0),
        ("sum(1,3.9)of(i')*2+1", 13.0),
        ("sum(2,1)of(1)", 0.0),
        ("heav(0)+heav(1-2)", 1.0),
        ("mod(-5,3)+flr(-.5)", 0.0),
        ("LOG(Exp(2))+.1E+01", 3.0),
    ] {
        import(&format!("x'={formula}")).has(&[("x'", value)]);
    }
}

#[test]
fn atan2_covers_every_quadrant_and_axis() {
    for y in [-2.0, 0.0, 1.0] {
        for x in [-3.0, 0.0, 1.0] {
            import(&format!("z'=atan2({y},{x})")).has(&[("z'", libm::atan2(y, x))]);
        }
    }
}

#[test]
fn arguments_hide_names_only_inside_their_function() {
    let model = import("par k=10\nf(k,t)=k-t+g(1)\ng(u)=u*k\nx'=f(5,2)\ny'=f(k,t)\nz'=g(K)\naux g_k=1");
    model.has(&[("x'", 13.0), ("y'", 20.0), ("z'", 100.0), ("g_k", 1.0)]);
    assert_eq!(["y", "z"].map(|state| model.study.states[state].rate.text.as_str()), ["f", "g_k_2"]);
}

#[test]
fn names_that_we_reserve_are_changed_and_others_are_kept() {
    let model = import("par and=2,or=3,e=4,gamma=5\nx'=and*or+e*gamma+pi\ni=x+1\naux I=2*i\naux i=i\naux t=7");
    model.has(&[("x'", 26.0 + PI), ("and_", 2.0), ("I", 2.0), ("i", 1.0)]);
}

#[test]
fn every_set_gets_an_id_of_its_own() {
    let model = import("par a\nx'=a\nset default {a=1}\nset a/b {a=2}\nset a:b {a=3}");
    assert!(model.study.scenarios.keys().eq(["default_2", "a_b", "a_b_2"]));
}

#[test]
fn time_starts_at_t0() {
    let model = import("x'=t^2\n!began=t\n@ t0=3");
    assert_eq!((model.at(1.0, "x'"), model.at(1.0, "began")), (16.0, 3.0));
}

#[test]
fn a_value_is_the_number_that_it_starts_with() {
    let model = import("par b=8/3, c # a remark\nx'=b+c\nx(0)=b");
    model.has(&[("x'", 8.0), ("x", 0.0)]);
    assert!(model.text.contains("XPPAUT reads b=8/3 as 8"), "{}", model.text);
}

#[test]
fn shift_counts_through_parameters_and_on_from_states_to_fixed_quantities() {
    import("par a=1\n!c=7\nnumber n=3\nw=4\nx'=shift(a,1)\ny'=shift(a,2)\nz'=shift(z,1)").has(&[
        ("x'", 7.0),
        ("y'", 3.0),
        ("z'", 4.0),
    ]);
}

#[test]
fn nothing_after_done_is_read() {
    import("d = 2\nx'=d\nd\nwiener w\n[").has(&[("x'", 2.0)]);
}

#[test]
fn what_is_not_an_ode_is_refused_by_name() {
    for (line, words) in [
        ("wiener w", "noise"),
        ("y'=ran(1)", "noise"),
        ("y'=delay(x,1)", "delay"),
        ("global 1 x-1 {x=0}", "event"),
        ("0=x-y", "algebraic"),
        ("solve y=1", "algebraic"),
        ("a=2*a", "algebraic"),
        ("y(t+1)=y", "difference equation"),
        ("@ METH=discrete", "difference equation"),
        ("y(t)=int{exp(-t)#y}", "integral"),
        ("table f f.tab", "table"),
        ("markov z 2", "Markov"),
        ("special k=conv(even,1,1,w,x)", "network"),
        ("#include other.ode", "#include"),
        ("y'=erf(x)", "`erf`"),
        ("y'=sum(0,x)of(1)", "count changes"),
        ("y'=shift(x,5)", "names nothing"),
        ("set late {t0=1}", "t0"),
    ] {
        refuses(&format!("x'=1\n{line}\ndone"), words, line);
    }
    refuses("par n=2\nx'=sum(1,n)of(1)\nset more {n=3}", "counts terms", "set more");
}

#[test]
fn mistakes_are_placed() {
    for (line, words) in [
        ("y'=k", "does not declare `k`"),
        ("y'=(1", "expected `)`"),
        ("y'=2x", "expected an operator"),
        ("y'=x>-1", "bracket"),
        ("y'=sin(1,2)", "no function `sin`"),
        ("par X=1", "declared twice"),
        ("init y=1", "no differential equation"),
        ("y[1..2]'=[2*j]", "subscript"),
    ] {
        refuses(&format!("x'=1\n{line}\ndone"), words, line);
    }
    refuses("# nothing", "no differential equation", "nothing");
}

#[test]
fn a_small_file_cannot_expand_without_bound() {
    refuses("f0(u)=u*u\nf[1..40](u)=f[j-1](f[j-1](u))\nx'=f40(2)", "written out", "f");
    refuses("f0(u)=u\ng(a,b)=a\nf[1..40](u)=g(f[j-1](u),f[j-1](u))\nx'=f40(2)", "written out", "=");
    refuses("g(a,b)=a*b\nf0(u)=u\nf[1..60](u)=f[j-1](g(u,u))\nx'=f60(x)", "written out", "=");
    refuses(&format!("par {}=1", "a".repeat(300)), "longer than", "par");
    refuses("f(u)=f(u)+1\nx'=f(2)", "nests", "f(u)");
    refuses("a=a\nx'=sum(1,a)of(1)", "nests", "a");
    refuses("x'=sum(1,2e9)of(x)", "written out", "sum");
    refuses("x[1..2000000000]'=1", "exceeds", "x[");
    refuses(&format!("x'={}", "(".repeat(100_000)), "nests", "x'");
    refuses(&format!("x'=1{}", "+1".repeat(100_000)), "nests", "x'");
}

#[test]
fn a_backslash_in_the_opening_comment_joins_nothing() {
    let text = "# rate \\alpha\ninit x=2\nx'=-x\n";
    assert_eq!((import(text).study.initial_state(), warnings(text)), (vec![2.0], Vec::new()));
}

#[test]
fn maps_are_refused_by_name() {
    refuses("x'=x/2\n@ meth=0\n", "difference equation (`meth=0`)", "meth");
    let source = crate::diagnostic::Source { path: "logistic.DIF".into(), text: "x'=x/2\n".into() };
    assert!(crate::import::recognises(&source.path));
    assert!(crate::import::to_study(&source.into()).unwrap_err().to_string().contains("difference equation"));
}

/// XPPAUT 6.11b was run on each of these, and differs from the plain meaning in silence.
#[test]
fn what_xppaut_misreads_keeps_our_reading_and_gets_a_warning() {
    for (lines, line, words, formula, value) in [
        ("x(0) = -65", 4, "at 0", "x", -65.0),
        ("x(0)=2 # at rest", 4, "at 0", "x", 2.0),
        ("init\tx=2", 4, "tab", "x", 2.0),
        ("init x=2\ty=3", 4, "tab", "y", 3.0),
        ("f(u, y)=u*y\nq=f(2,3)", 4, "argument", "q", 6.0),
        ("q=3\n!k=q+1", 5, "`k` before `q`", "k", 4.0),
        ("q=3\nf(u)=u*q\n!k=f(2)", 6, "`k` before `q`", "k", 6.0),
        ("a=b\nb=2", 4, "`a` before `b`", "a", 2.0),
        ("z[1..4]'=0\ninit z1=5\nz[2..4](0)=z[j-1]+1", 6, "`z3` before `z2`", "z4", 8.0),
        ("@ t0 = 0", 4, "ignores an option", "x", 0.0),
        ("@ meth=1", 4, "no method", "x", 0.0),
        ("# rate \\alpha\ninit x=2", 4, "`init x=2` a part", "x", 0.0),
        ("q=1+2<2", 4, "a+(b<c)", "q", 1.0),
        ("q=-1<2", 4, "a+(b<c)", "q", -1.0),
        ("q=2^3^2", 4, "(a^b)^c", "q", 64.0),
    ] {
        let text = format!("# A title\nx'=0\ny'=0\n{lines}\n");
        import(&text).has(&[(formula, value)]);
        let found = warnings(&text);
        assert!(matches!(&found[..], [(at, message)] if *at == line && message.contains(words)), "{lines}: {found:?}");
    }
}

#[test]
fn what_xppaut_reads_as_meant_gets_no_warning() {
    for lines in [
        "x(0) =-65",
        "x(0) = 65",
        "init \tx=2,\ty\t=3",
        "q\t=\t2\nr=q",
        "f(u,y)=u*y\ny2=1\ng(y2)=y2\n!k=g(1)",
        "q=(x>0)*2+if(x>0&y<1)then(x^2)else(-(x<1))",
        "@ total=2, xp = x, meth=8",
        "# a rule \\\n# of comments",
    ] {
        assert_eq!(warnings(&format!("# A title\nx'=0\ny'=0\n{lines}\n")), [], "{lines}");
    }
}
