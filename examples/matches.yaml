fields: {source: crm_id, target: shop_id, edge: crm_id+shop_id}   # a pair's new score replaces its old one
where: match_probability>=0.9                                     # a low score is no link
id-spaces: [crm, shop]                                            # customer 1 is not shopper 1
ignore-ids: [undefined]                                           # which would join strangers
analyses: [components]
emit: [component.assigned]
