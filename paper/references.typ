
// A source is `opened` if we read it. The others are known through those, or through their data.
#let sources = (
  optuna: (text: [T. Akiba, S. Sano, T. Yanase, T. Ohta and M. Koyama. Optuna: a next-generation hyperparameter optimization framework. _ACM SIGKDD_, 2623–2631, 2019. We use its program.]),
  linkern: (text: [D. Applegate, W. Cook and A. Rohe. Chained Lin-Kernighan for large traveling salesman problems. _INFORMS Journal on Computing_ 15, 82–92, 2003. We ran its program, linkern.]),
  bonyadi: (text: [M. R. Bonyadi, Z. Michalewicz and L. Barone. The travelling thief problem: the first step in the transition from theoretical problems to realistic problems. _IEEE Congress on Evolutionary Computation_, 1037–1044, 2013.]),
  ndsbrkga: (text: [J. B. C. Chagas, J. Blank, M. Wagner, M. J. F. Souza and K. Deb. A non-dominated sorting based customized random-key genetic algorithm for the bi-objective traveling thief problem. _Journal of Heuristics_, 2020. We read and ran its code.]),
  wsm: (opened: true, text: [J. B. C. Chagas and M. Wagner. A weighted-sum method for solving the bi-objective traveling thief problem. arXiv:2011.05081, 2020; submitted to _Computers & Operations Research_. Code and results: #raw("github.com/jonatasbcchagas/wsm_bittp").]),
  chebil: (text: [K. Chebil, M. Khemakhem and R. Lahyani. Load-aware packing, coordinated moves and racing for the traveling thief problem. Manuscript, submitted to _Mathematics_ as of 2026. We took its results, its reruns of CoCo+ and the values that it quotes from #raw("github.com/makopt/ttp_larc_git") and #raw("makopt/ttp-dashboard-repo").]),
  ma2b: (text: [M. El Yafrani and B. Ahiod. Population-based vs. single-solution heuristics for the travelling thief problem. _GECCO_, 317–324, 2016. We read its code, in #raw("github.com/yafrani/TTPlab").]),
  cs2sa: (text: [M. El Yafrani and B. Ahiod. Efficiently solving the traveling thief problem using hill climbing and simulated annealing. _Information Sciences_ 432, 231–244, 2018. We read its code, in #raw("github.com/yafrani/TTPlab").]),
  faulkner: (text: [H. Faulkner, S. Polyakovskiy, T. Schultz and M. Wagner. Approximate approaches to the traveling thief problem. _GECCO_, 385–392, 2015. We read its code, in the repository of Wu et al. (2017).]),
  irace: (text: [M. López-Ibáñez, J. Dubois-Lacoste, L. Pérez Cáceres, M. Birattari and T. Stützle. The irace package: iterated racing for automatic algorithm configuration. _Operations Research Perspectives_ 3, 43–58, 2016.]),
  matls: (text: [Y. Mei, X. Li and X. Yao. Improving efficiency of heuristics for the large scale traveling thief problem. _Simulated Evolution and Learning_, 631–643, 2014.]),
  coco: (text: [M. Namazi, M. A. H. Newton, C. Sanderson and A. Sattar. Solving travelling thief problems using coordination based methods. _Journal of Heuristics_ 29, 487–544, 2023. We ran the program in #raw("github.com/majid75/CoCo").]),
  scenarios: (opened: true, text: [T. Pathirage Don, A. Neumann and F. Neumann. Weighted-scenario optimisation for the chance constrained travelling thief problem. Preprint, 2025. Also in °_IEEE Congress on Evolutionary Computation_, 1–8, 2025.]),
  greedy: (opened: true, text: [T. Pathirage Don, A. Neumann and F. Neumann. Greedy approaches for packing while travelling with deterministic and stochastic constraints. arXiv:2604.13469, 2026.]),
  benchmark: (text: [S. Polyakovskiy, M. R. Bonyadi, M. Wagner, Z. Michalewicz and F. Neumann. A comprehensive benchmark set and heuristics for the traveling thief problem. _GECCO_, 477–484, 2014.]),
  tsplib: (text: [G. Reinelt. TSPLIB: a traveling salesman problem library. _ORSA Journal on Computing_ 3(4), 376–384, 1991.]),
  inverover: (text: [G. Tao and Z. Michalewicz. Inver-over operator for the TSP. _Parallel Problem Solving from Nature_, 803–812, 1998.]),
  selection: (text: [M. Wagner, M. Lindauer, M. Mısır, S. Nallaperuma and F. Hutter. A case study of algorithm selection for the traveling thief problem. _Journal of Heuristics_ 24, 295–320, 2018. We use its renting ratios, and its best values as the WSM paper's files give them.]),
  ibea: (opened: true, text: [J. Wu, S. Polyakovskiy, M. Wagner and F. Neumann. Evolutionary computation plus dynamic programming for the bi-objective travelling thief problem. Preprint, 2018. Also in °_GECCO_, 777–784, 2018. Code and results: in the repository of Wu et al. (2017).]),
  exact: (text: [J. Wu, M. Wagner, S. Polyakovskiy and F. Neumann. Exact approaches for the travelling thief problem. _Simulated Evolution and Learning_, 110–121, 2017. We used its instances and results, in #raw("github.com/markuswagnergithub/") #raw("seal2017ExactApproachesForTheTravellingThiefProblem").]),
  rws: (opened: true, text: [L. Yang, Z. Zhang, X. Jia, P. Kang, W. Zhang and D. Wang. Solving the travelling thief problem based on item selection weight and reverse order allocation. arXiv:2012.08888, 2020. A later version is °Z. Zhang et al., _IEEE Access_ 9, 54056–54066, 2021, doi:10.1109/ACCESS.2021.3070204. We take its code to be #raw("github.com/zhangzitong/TTP").]),
)

// A document lists only the sources that it cites.
#let cited() = sources.keys().filter(name => query(<cited>).any(mark => mark.value == name))

#let ref-to(name) = {
  assert(name in sources, message: "no source is called " + name)
  [#metadata(name)<cited>]
  context if name in cited() { link(<references>)[\[#(cited().position(key => key == name) + 1)\]] }
}

#let references = [
  #heading(numbering: none, outlined: false)[References]<references>
  #set text(size: 8.5pt)
  #block(sticky: true)[We did not open the text of a source that is marked °, and cite it second-hand.]
  #context enum(numbering: "[1]", ..cited().map(name => [#if "opened" not in sources.at(name) [°]#sources.at(name).text]))
]
